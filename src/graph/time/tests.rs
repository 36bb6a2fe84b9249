use super::calendar::period;
use super::{Clock, Times, Timing};
use crate::GraphBuilder;
use crate::random::Random;

/// The start of 15 March 2024, by `date -ud 2024-03-15 +%s`.
const IDES: f64 = 1_710_460_800.0;

#[test]
fn the_usual_ways_to_write_a_date_agree() {
    let days = "2024-03-15|2024/3/15|20240315|15/03/2024|15.03.24|Mar 15, 2024|15-Mar-24|15th of March 2024|2024年3月15日";
    days.split('|').for_each(|text| assert_eq!(period(text, true), Some([IDES, IDES + 86_400.0]), "{text}"));
    let moments = "2024-03-15T21:30:00Z|2024-03-15 22:30+01:00|2024-03-15T16:00:00-0530|3/15/24 9:30 PM|20240315T213000|\
        Fri Mar 15 21:30:00 +0000 2024|15/Mar/2024:21:30:00 +0000|Fri, 15 Mar 2024 16:30:00 EST|\
        2024-03-15T22:30:00+01:00[Europe/Paris]";
    for text in moments.split('|') {
        assert_eq!(period(text, false).map(|period| period[0] - IDES), Some(21.5 * 3600.0), "{text}");
    }
    assert_eq!(period("2024-03-15 00:00:01.25", true).unwrap()[0], IDES + 1.25);
    assert_eq!(period("2024-03-15 12:05 AM", true).unwrap()[0], IDES + 300.0);
    let days = |text| period(text, true).map(|ends| ends.map(|end| (end - IDES) / 86_400.0));
    assert_eq!(
        ["2024-03", "2024Q1", "2024-W11"].map(days),
        [[-14.0, 17.0], [-74.0, 17.0], [-4.0, 3.0]].map(Some)
    );
    for text in [
        "",
        "soon",
        "2023-02-29",
        "2024-13",
        "2024-03-15 25:00",
        "09:30",
        "1.2.3",
        "2024-03-15 10:00 11:00",
        "é",
    ] {
        assert_eq!(period(text, true), None, "{text}");
    }
}

#[test]
fn no_text_makes_the_parser_panic() {
    let pieces = [
        "2024",
        "03",
        "9",
        "99999999999",
        "-",
        ":",
        ".",
        "/",
        " ",
        "+",
        "T",
        "W",
        "Q",
        "Mar",
        "pm",
        "é",
        "年",
        "[",
        "..",
    ];
    let mut random = Random::new(1);
    let mut read = 0;
    for _ in 0..20_000 {
        let text = String::from_iter(
            (0..random.below(9)).map(|_| pieces[random.below(pieces.len() as u32) as usize]),
        );
        for clock in [Clock::Moment, Clock::Unix(3), Clock::Year] {
            read += clock.window(&text).map(|window| clock.window_text(window)).iter().count();
            read += clock.step(&text).and_then(|step| clock.steps([IDES, IDES + 9.0], step)).iter().count();
        }
    }
    assert!(read > 100);
}

#[test]
fn a_window_is_written_as_it_was_asked_for() {
    let round_trip = |clock: Clock, text| clock.window_text(clock.window(text).unwrap());
    for text in ["2023", "2023-06", "2023-06-14", "2023-06-14 09:30"] {
        assert_eq!(round_trip(Clock::Unix(3), text), text);
    }
    assert_eq!(round_trip(Clock::Day, "2023-06..2023-07-04"), "2023-06-01 to 2023-07-04");
    assert_eq!(round_trip(Clock::Moment, "2023-06-14T09..2023-06-14T11"), "2023-06-14 09:00 to 11:59");
    assert_eq!(round_trip(Clock::Year, "2001..2003"), "2001 to 2003");
    assert_eq!([round_trip(Clock::Count, "..5"), round_trip(Clock::Day, "2023..")], ["up to 5", "from 2023"]);
    assert_eq!(Clock::Unix(3).window("1710460800000..").unwrap(), [IDES, f64::INFINITY]);
    for wrong in ["03/04/2023", "2024..2023", "", "June"] {
        assert!(Clock::Day.window(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn steps_start_on_round_dates_and_leave_no_gap() {
    let names = |step| {
        let steps = Clock::Moment
            .steps([IDES + 40_000.0, IDES + 20.0 * 86_400.0], Clock::Moment.step(step).unwrap())
            .unwrap();
        assert!(steps.array_windows().all(|[one, next]| one[1].next_up() == next[0]));
        Vec::from_iter(steps.into_iter().take(2).map(|step| Clock::Moment.window_text(step)))
    };
    assert_eq!(names("1mo"), ["2024-03", "2024-04"]);
    assert_eq!(names("1y"), ["2024"]);
    assert_eq!(names("1w")[0], "2024-03-11 to 2024-03-17");
    assert_eq!(names("1d"), ["2024-03-15", "2024-03-16"]);
    assert_eq!(names("6h")[0], "2024-03-15 06:00 to 11:59");
    assert!(Clock::Moment.steps([0.0, IDES], Clock::Moment.step("1s").unwrap()).is_err());
}

#[test]
fn a_weighted_directed_row_with_a_time_takes_at_most_sixteen_bytes() {
    let (mut builder, mut times, mut random) =
        (GraphBuilder::directed(), Times::new(Timing::default()), Random::new(2));
    (0..12).for_each(|vertex| drop(builder.numbered_vertex(vertex)));
    for _ in 0..20_000 {
        builder.edge(random.below(6), 6 + random.below(6), Some(random.below(900).into())).unwrap();
        times.push([Some(IDES + f64::from(random.below(300_000_000))), None]);
    }
    builder.row_times(Some(times));
    let graph = builder.build();
    assert_eq!(graph.all_rows().count(), 20_000);
    assert!(graph.rows.bytes() + graph.times().unwrap().starts.bytes() <= 16 * 20_000);
}
