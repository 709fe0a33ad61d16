//! Lets the tests on public data show as ignored unless `OPTLIST_DATA` is set.

fn main() {
    println!("cargo::rerun-if-env-changed=OPTLIST_DATA");
    println!("cargo::rustc-check-cfg=cfg(public_data)");
    if std::env::var_os("OPTLIST_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=public_data");
    }
}
