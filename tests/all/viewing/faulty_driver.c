// A Vulkan driver for tests. It passes everything to lavapipe, but calls itself a graphics card, and fails
// in the way that FAULT names: "start" at once; "submit" or "wait" once there is a file named "fail".

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

static PFN_vkGetInstanceProcAddr instance_function;
static PFN_vkGetDeviceProcAddr device_function;
static PFN_vkGetPhysicalDeviceProperties properties;
static PFN_vkCreateDevice create_device;
static PFN_vkQueueSubmit submit;
static PFN_vkWaitSemaphores wait_for;

static int is_asked(const char *fault) { return strcmp(getenv("FAULT"), fault) == 0; }

static int fails_now(const char *fault) { return is_asked(fault) && access("fail", F_OK) == 0; }

static void card_properties(VkPhysicalDevice adapter, VkPhysicalDeviceProperties *found) {
    properties(adapter, found);
    found->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
    strcpy(found->deviceName, "faulty card");
}

static VkResult faulty_create(VkPhysicalDevice adapter, const VkDeviceCreateInfo *wanted,
                              const VkAllocationCallbacks *allocator, VkDevice *device) {
    return is_asked("start") ? VK_ERROR_OUT_OF_DEVICE_MEMORY : create_device(adapter, wanted, allocator, device);
}

static VkResult faulty_submit(VkQueue queue, uint32_t count, const VkSubmitInfo *work, VkFence fence) {
    return fails_now("submit") ? VK_ERROR_DEVICE_LOST : submit(queue, count, work, fence);
}

static VkResult faulty_wait(VkDevice device, const VkSemaphoreWaitInfo *wanted, uint64_t timeout) {
    return fails_now("wait") ? VK_ERROR_DEVICE_LOST : wait_for(device, wanted, timeout);
}

static PFN_vkVoidFunction own_device_function(VkDevice device, const char *name);

// Keeps the real function, and gives ours in its place.
#define REPLACE(wanted, kept, own)                                                                           \
    if (real && strcmp(name, wanted) == 0) return kept = (void *)real, (PFN_vkVoidFunction)own

static PFN_vkVoidFunction replaced(const char *name, PFN_vkVoidFunction real) {
    REPLACE("vkGetDeviceProcAddr", device_function, own_device_function);
    REPLACE("vkGetPhysicalDeviceProperties", properties, card_properties);
    REPLACE("vkCreateDevice", create_device, faulty_create);
    REPLACE("vkQueueSubmit", submit, faulty_submit);
    REPLACE("vkWaitSemaphores", wait_for, faulty_wait);
    return real;
}

static PFN_vkVoidFunction own_device_function(VkDevice device, const char *name) {
    return replaced(name, device_function(device, name));
}

static void *from_lavapipe(const char *name) { return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name); }

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    *version = *version > 5 ? 5 : *version;
    return ((VkResult(*)(uint32_t *))from_lavapipe("vk_icdNegotiateLoaderICDInterfaceVersion"))(version);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    instance_function = from_lavapipe("vk_icdGetInstanceProcAddr");
    return replaced(name, instance_function(instance, name));
}
