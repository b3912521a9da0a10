fn main() {
    let code = golay::standards::GOLAY24_C75;
    let word = code.encode_word(std::env::args().count() as _).unwrap();
    println!("{:?}", code.decode_word(word ^ 5).unwrap().changed);
}
