//! Parquet, in a build with the feature and in one without.

#[cfg(feature = "parquet")]
mod own;
#[cfg(feature = "parquet")]
mod peers;

#[cfg(not(feature = "parquet"))]
#[test]
fn a_build_without_the_feature_says_how_to_get_it() {
    let scratch = crate::support::Scratch::new();
    let how = ["--features parquet"];
    scratch.run("simulate eeg -o a.parquet").exits(2, &how);
    assert!(!scratch.path("a.parquet").exists());
    scratch.feed("info", b"PAR1\x15\x04\0\0").exits(1, &how);
}

#[test]
fn a_table_may_start_with_the_letters_of_the_magic_number() {
    for name in ["PAR1", "PAR10", "PAR1_left"] {
        let table = format!("{name},t\n5,0\n6,1\n");
        let out = crate::support::Scratch::new().feed("replay", table);
        assert_eq!(out.ok().rows()[1][name], 6);
    }
}
