//! Generates a parser from each grammar in `grammar/`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The templates are embedded in the binary, so a new file there must rebuild it.
    println!("cargo:rerun-if-changed=templates");
    println!("cargo:rerun-if-changed=grammar");
    lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(std::env::var("OUT_DIR")?)
        .process()
}
