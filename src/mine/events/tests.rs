use super::latch::Latch;
use super::positions::{Positions, Sequence};
use fastrand::Rng;

#[test]
fn a_latch_is_set_where_a_plain_simulation_says() {
    let random = &mut Rng::with_seed(0);
    for _ in 0..200 {
        let run = |_| Sequence {
            events: (0..random.usize(1..100)).map(|_| random.u16(..6)).collect(),
            occurrences: 1,
        };
        let runs = Vec::from_iter((0..5).map(run));
        let roles = Vec::from_iter((0..5).map(|_| random.u8(..4)));
        let with_role = |role: u8| Vec::from_iter((0..5).filter(|&event| roles[event] == role));
        let latch = Latch {
            is_set_at_start: random.bool(),
            setters: with_role(0),
            clearers: random.bool().then(|| with_role(1)),
        };
        let mut expected = Vec::new();
        for run in &runs {
            let mut is_set = latch.is_set_at_start;
            for event in run.events.iter().map(|&event| usize::from(event)) {
                expected.push(is_set);
                is_set = latch.setters.contains(&event)
                    || (is_set && latch.clearers.is_some() && !latch.is_cleared_by(event));
            }
        }
        let under = Positions::new(runs.iter(), 5).under(&latch);
        assert_eq!(
            Vec::from_iter((0..under.length()).map(|position| under.contains(position))),
            expected
        );
    }
}
