fn main() {
    let codec = reed_solomon_erasure::galois_8::ReedSolomon::new(10, 4).unwrap();
    let mut shards = vec![vec![std::env::args().count() as u8; 1024]; 14];
    codec.encode(&mut shards).unwrap();
    let mut left: Vec<_> = shards.into_iter().map(Some).collect();
    left[3] = None;
    println!("{:?}", (codec.reconstruct(&mut left).is_ok(), &left[3]));
}
