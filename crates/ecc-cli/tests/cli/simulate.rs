use crate::{command, ecc, run};

/// The word error rate of one point.
fn rate(arguments: &str) -> f64 {
    let csv = ecc(&format!("simulate {arguments} --errors 20000 --csv -"), "").ends(0).output;
    let mut reader = csv::Reader::from_reader(&csv[..]);
    let column =
        reader.headers().unwrap().iter().position(|name| name == "word_error_rate").unwrap();
    reader.records().next().unwrap().unwrap()[column].parse().unwrap()
}

/// The chance of more than `t` hits among `n`.
fn tail(n: i32, t: i32, p: f64) -> f64 {
    let choose = |k: i32| (0..k).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    1.0 - (0..=t).map(|k| choose(k) * p.powi(k) * (1.0 - p).powi(n - k)).sum::<f64>()
}

#[test]
fn measured_rates_match_the_exact_formulas() {
    for (arguments, exact) in [
        ("hamming:r=3 --p 0.05", tail(7, 1, 0.05)),
        ("golay:n=23 --p 0.1", tail(23, 3, 0.1)),
        ("rs:n=15,k=11,q=16 --p 0.03", tail(15, 2, 1.0 - 0.97f64.powi(4))),
        ("bch:n=15,k=7 --channel erasure --p 0.2", tail(15, 4, 0.2)),
    ] {
        let measured = rate(arguments);
        assert!((measured / exact - 1.0).abs() < 0.03, "{arguments}: {measured}, not {exact}");
    }
}

#[test]
fn the_seed_alone_decides_the_result() {
    let table = |options: &str| {
        ecc(
            &format!(
                "simulate golay:n=24 dvb-rs --channel burst --p 0.004,0.02 --errors 50 {options}"
            ),
            "",
        )
        .ends(0)
        .output
    };
    assert_eq!(table("--threads 1"), table("--threads 5"));
    assert_ne!(table("--seed 2"), table("--seed 3"));
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_the_plot_and_the_csv() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "<b>&\"x\".txt");
    std::fs::write(folder.path().join(name), "111").unwrap();
    let code = format!("linear:g={name}");
    run(
        command("simulate --p 0,0.01,0.1 --words 2000 --plot p.svg --csv r.csv")
            .arg(&code)
            .current_dir(&folder),
        b"",
    )
    .ends(0);
    let svg = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document.descendants().any(|node| node.is_text() && node.text().unwrap().trim() == code)
    );
    let mut reader = csv::Reader::from_path(folder.path().join("r.csv")).unwrap();
    assert_eq!(&reader.records().next().unwrap().unwrap()[0], code);
}
