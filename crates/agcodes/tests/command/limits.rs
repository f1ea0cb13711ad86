//! Requests past a limit are refused at once, in little memory.

use crate::shell::Shell;

#[test]
fn oversized_requests_are_refused_cheaply() {
    let shell = Shell::new();
    shell.write(
        "deep.toml",
        format!("field = 16\ncurve = '{}x'\ndivisor = 'inf'", "(".repeat(100_000)),
    );
    shell.write("nested.toml", format!("field = 16\npoints = {}", "[".repeat(100_000)));
    shell.write("deep.txt", "(".repeat(100_000) + "1");
    for arguments in [
        "info hermitian:q=65536,m=1",
        "info hermitian:q=4294967296,m=1",
        "info hermitian:q=4,m=99999999999999999999",
        "info rs:q=2305843009213693951,n=999999999999,k=2",
        "info bch:q=2,n=1000003,d=5",
        "info hermitian:q=64,m=100000 --generator",
        "info deep.toml",
        "info nested.toml",
        "info /dev/zero",
        "decode hermitian:q=4,m=15 /dev/zero",
        "decode hermitian:q=4,m=15 deep.txt",
        "decode hermitian:q=4,m=15 --decoder gs:s=1000,l=100000",
        "decode hermitian:q=4,m=15 --decoder power:l=18446744073709551615",
        "decode hermitian:q=4,m=15 --radius 18446744073709551615",
        "decode hermitian:q=4,m=15 --threads 1000000",
        "curve --field 16 'y = x^99999999999'",
        "curve --field 16 'y^2 + y = (x + y + 1)^100000'",
        "curve --field 16 'y^4 + y = x^5' --divisor '99999999999*inf'",
        "curve --field 2305843009213693951 'y^2 = x^3 + 1' --places",
        "simulate hermitian:q=4,m=15 --errors 0..4000000000",
        "simulate hermitian:q=4,m=15 --errors 1 --trials 1e18",
        "simulate hermitian:q=4,m=15 --errors 1 --shard 0/99999999999",
        "merge /dev/zero",
    ] {
        // The bounds are on processor time and on address space, so a busy machine does not trip them.
        shell.refuses(
            &format!("ulimit -t 3; ulimit -v 500000; RAYON_NUM_THREADS=1 agcodes {arguments}"),
            &["error: "],
        );
    }
}
