fn main() {
    let codec = erasure_shards::ShardCodec::new(10, 4).unwrap();
    let mut shards = vec![vec![std::env::args().count() as u8; 1024]; 14];
    codec.encode(&mut shards).unwrap();
    println!("{:?}", (codec.rebuild(&mut shards, &[3]).is_ok(), &shards[3]));
}
