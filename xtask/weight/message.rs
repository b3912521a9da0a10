fn main() {
    let codec = reed_solomon::MessageCodec::new(10).unwrap();
    let mut sent = codec.encode(std::env::args().next().unwrap().as_bytes());
    sent[3] ^= 0xff;
    println!("{:?}", codec.decode(&sent).unwrap());
}
