use optlist::optimize;

fn main() {
    let _ = optimize!(maxBySum(trellis([1, 2], 0, |&node, x| [(x, node + x)], |_| true)));
}
