fn main() {
    let code = bch::standards::linux_nand(512, 8).unwrap().build().unwrap();
    let (mut data, mut parity) = ([std::env::args().count() as u8; 512], [0; 13]);
    code.encode_bytes(&data, &mut parity).unwrap();
    data[3] ^= 1;
    println!("{:?}", code.correct_bytes(&mut data, &mut parity, 8).unwrap());
}
