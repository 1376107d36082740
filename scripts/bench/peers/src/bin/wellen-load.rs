//! `wellen-load FILE SCOPE` has the crate wellen load the signals of one scope of a waveform, on all cores, and prints
//! how often they change. A checker that is built on wellen would have to do that before it checks anything.

type Failure = Box<dyn std::error::Error>;

fn main() -> Result<(), Failure> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [file, scope] = &arguments[..] else { return Err("usage: wellen-load FILE SCOPE".into()) };
    let mut waveform = wellen::simple::read(file)?;
    let hierarchy = waveform.hierarchy();
    let within = format!(".{scope}.");
    let chosen = hierarchy
        .all_vars()
        .map(|it| &hierarchy[it])
        .filter(|it| it.full_name(hierarchy).contains(&within));
    let signals = Vec::from_iter(chosen.map(|variable| variable.signal_ref()));
    waveform.load_signals_multi_threaded(&signals);
    let loaded = signals.iter().filter_map(|&signal| waveform.get_signal(signal));
    println!("{}", loaded.map(|signal| signal.time_indices().len()).sum::<usize>());
    Ok(())
}
