use gf_core::Field;

fn main() {
    let field = gf_core::Gf::<u16>::new(512 << std::env::args().count()).unwrap();
    println!("{:?}", field.div(field.mul(3, 7), 5));
}
