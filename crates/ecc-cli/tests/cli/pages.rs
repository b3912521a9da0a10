//! Flash dumps of controllers.

use crate::{ecc, random};

/// Five pages with two flipped bits each, and an erased one.
fn dump(code: &str, page: usize) -> (Vec<u8>, Vec<u8>) {
    let data = random(5 * page);
    let mut raw = ecc(&format!("encode {code}"), &data).ends(0).output;
    let raw_len = raw.len() / 5;
    raw.resize(6 * raw_len, 0xff);
    for page_start in (0..raw.len()).step_by(raw_len) {
        raw[page_start + 100 + page_start / raw_len] ^= 4;
        raw[page_start + page - 9] ^= 1;
    }
    (raw, [data, vec![0xff; page]].concat())
}

#[test]
fn identify_finds_a_code_that_gives_the_data() {
    for (page, keys) in [
        (2048, "spare=64,controller=imx"),
        (4096, "spare=224,controller=imx,mark=keep"),
        (2048, "spare=64,controller=ti,t=8"),
        (2048, "spare=64,controller=broadcom,t=4,m=13"),
        (4096, "spare=224,controller=qualcomm,t=8"),
        (2048, "spare=64,controller=qualcomm,ecc=rs"),
        (2048, "spare=64,controller=marvell"),
        (512, "spare=16,ecc=hamming"),
        (2048, "spare=64,ecc=smartmedia,offset=8"),
        (2048, "spare=64,t=4,offset=2,swap=1,mask=0"),
        (2048, "spare=64,t=6,offset=3,stride=13,mask=0,xor=0102030405060708"),
        (2048, "spare=64,step=1024,t=16,poly=0x5803,swap=1,mask=0,user=4"),
        (2048, "spare=64,t=8,m=14,inline=1,user=2"),
    ] {
        let code = format!("nand:page={page},{keys}");
        let (raw, data) = dump(&code, page);
        assert!(
            ecc(&format!("decode {code}"), &raw).ends(0).says("1 erased").output == data,
            "{code}"
        );
        let found = ecc("identify --nand", &raw);
        let best =
            found.text().lines().next().unwrap_or_else(|| panic!("{code}: {}", found.messages));
        assert!(
            ecc(&format!("decode {best}"), &raw).ends(0).output == data,
            "{code} is not {best}"
        );
    }
    ecc("identify --nand", random(3 * 2112)).ends(1).says("no layout fits");
    ecc("identify --nand", [0xff; 2112]).ends(1).says("too little evidence");
}

#[test]
fn a_wrong_layout_is_not_clean_and_the_hint_decodes() {
    let raw = ecc("encode nand:page=2048,spare=64,t=4", random(8192)).output;
    ecc("decode nand:page=4096,spare=128,t=4,block=64", &raw)
        .ends(1)
        .says("0 clean")
        .says("2 not checked")
        .says("nand:page=2048,spare=64,t=4");

    let raw =
        ecc("encode nand:page=2048,spare=64,t=8,offset=2,stride=14,mask=0", random(8192)).output;
    let messages = ecc("decode nand:page=2048,spare=64,t=8", &raw).ends(1).messages;
    let hinted = messages.split_whitespace().last().unwrap();
    assert!(ecc(&format!("decode {hinted}"), &raw).ends(0).output == random(8192), "{messages}");
}

#[test]
fn a_mark_on_the_last_page_counts_for_its_block() {
    let code = "nand:page=2048,spare=64,t=4,block=4";
    let mut raw = ecc(&format!("encode {code}"), random(12 * 2048)).output;
    raw[4 * 2112..][..2000].fill(7);
    raw[7 * 2112 + 2048] = 0;
    ecc(&format!("decode {code}"), raw)
        .ends(0)
        .says("8 clean, 0 corrected, 0 failed, 4 not checked");
}
