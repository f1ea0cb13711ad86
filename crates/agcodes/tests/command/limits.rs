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
    for (arguments, cause) in [
        ("info hermitian:q=65536,m=1", "the limit is 1048576"),
        ("info hermitian:q=4294967296,m=1", "q = 4294967296 is too large"),
        ("info hermitian:q=4,m=99999999999999999999", "`99999999999999999999` is too large"),
        ("info rs:q=2305843009213693951,n=999999999999,k=2", "n = 999999999999"),
        ("info bch:q=2,n=1000003,d=5", "GF(2^1000002)"),
        ("info hermitian:q=64,m=100000 --generator", "the limit is 268435456"),
        ("info deep.toml", "more than 64 deep"),
        ("info nested.toml", "nested.toml, line 2"),
        ("info /dev/zero", "not a text file"),
        ("decode hermitian:q=4,m=15 /dev/zero", "not a text file"),
        ("decode hermitian:q=4,m=15 deep.txt", "deep.txt, line 1"),
        ("decode hermitian:q=4,m=15 --decoder gs:s=1000,l=100000", "s = 1000 is out of range"),
        ("decode hermitian:q=4,m=15 --decoder power:l=18446744073709551615", "from 1 to 1024"),
        (
            "decode hermitian:q=4,m=15 --radius 18446744073709551615",
            "the largest radius possible is",
        ),
        ("decode hermitian:q=4,m=15 --threads 1000000", "not 1000000"),
        ("curve --field 16 'y = x^99999999999'", "the limit is 1025"),
        ("curve --field 16 'y^2 + y = (x + y + 1)^100000'", "the degree is 100000"),
        ("curve --field 16 'y^4 + y = x^5' --divisor '99999999999*inf'", "the limit is 4294967296"),
        ("curve --field 2305843009213693951 'y^2 = x^3 + 1' --places", "the limit is 1048576"),
        ("simulate hermitian:q=4,m=15 --errors 0..4000000000", "more than 10000 settings"),
        ("simulate hermitian:q=4,m=15 --errors 1 --trials 1e18", "not 1000000000000000000"),
        ("simulate hermitian:q=4,m=15 --errors 1 --shard 0/99999999999", "not 99999999999"),
        ("merge /dev/zero", "/dev/zero"),
        ("info hermitian:q=4,m=0..99999999999", "the limit is 4096"),
        ("info tower:q=2,level=4000000000,m=1", "limit"),
        ("info gk:q=1024,m=1", "limit"),
        ("info suzuki:q=8192,m=1", "limit"),
        ("info norm-trace:q=2,r=64,m=1", "too large"),
        ("info goppa:q=2,m=40,t=3", "1048576"),
        ("info goppa:q=2,m=8,t=99999999", "99999999"),
        ("decode hermitian:q=16,m=100 --decoder power:s=100,l=1000", "limit"),
    ] {
        // The bounds are on processor time and on address space, so a busy machine does not trip them.
        shell.refuses(
            &format!("ulimit -t 3; ulimit -v 500000; RAYON_NUM_THREADS=1 agcodes {arguments}"),
            &[cause],
        );
    }
}
