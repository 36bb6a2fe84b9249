//! From a source to bundles: the steps that every command and the viewer share.
