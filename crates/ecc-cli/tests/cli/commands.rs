use crate::{command, ecc, random, run};

#[test]
fn info_gives_the_parameters_and_obeys_the_back_end() {
    let info = ecc("info DVB-RS --json --backend portable", "").ends(0).json();
    assert_eq!([&info["n"], &info["k"], &info["d"], &info["t"]], [204, 188, 17, 8]);
    assert_eq!(info["backend"], "portable");
    ecc("info bch:n=15,k=7", "").ends(0).says("1 + x^4 + x^6 + x^7 + x^8");
}

#[test]
fn bad_codes_are_refused_with_the_cause() {
    for (code, cause) in [
        ("dvb-sr", "dvb-rs"),
        ("rs:n=256,k=248", "255"),
        ("rs:n=255,k=223,poly=0x101", "reducible"),
        ("rs:n=255,k=223,poly=0x11b", "order 51"),
        ("rs:n=255,k=223,frist=1", "first"),
        ("rs:n=255", "`k`"),
        ("bch:n=31,k=17", "16"),
        ("dvb-rs:depth=1000000000000", "depth"),
        ("fire:burst=40,poly=0x10000000039", "the limit is 2097152"),
        ("linear:g=missing.txt", "missing.txt"),
    ] {
        ecc(&format!("info {code}"), "").ends(2).says(cause);
    }
}

#[test]
fn demo_restores_built_in_data_and_a_file() {
    ecc("demo", "").ends(0).says("identical");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, random(1000)).unwrap();
    run(command("demo").arg(file.path()), b"").ends(0).says("all 1000 bytes are identical");
    ecc("demo missing.bin", "").ends(2).says("missing.bin");
}

#[test]
fn explain_follows_example_2_6_1_with_every_solver() {
    for (solver, step) in [("pgz", "det"), ("euclid", "1 + a^6 x + a^2 x^2"), ("bm", "Berlekamp")] {
        let mut command =
            command(&format!("explain rs:n=7,k=3,q=8,first=1,order=low-first --solver {solver}"));
        let outcome = run(command.arg("a^4 a^6 a^5 a^5 a^5 a^6 a"), b"").ends(0);
        let outcome = outcome.says(step).says("S4 = a^3").says("a^5 + a^4 x + x^2");
        assert_eq!(outcome.text().lines().last(), Some("0 a^6 0 a^5 a^5 a^6 a"));
    }
    ecc("explain rs:n=6,k=4 --format hex 000000003f3e", "").ends(1);
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        ecc(&format!("completions {shell}"), "").ends(0).says("protect").says("redundancy");
    }
}
