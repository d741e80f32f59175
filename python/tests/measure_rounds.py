"""Times rounds of push, add, check and pop over a large base, beside the same script."""

import argparse
import statistics
import time

import z3

import expsmt


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--base", type=int, default=10_000, help="the number of assertions")
    parser.add_argument("--rounds", type=int, default=1000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--unsat", action="store_true", help="ask only what is quickly refuted")
    arguments = parser.parse_args()
    n, xs = z3.Int("n"), z3.IntVector("x", arguments.base)
    base = [xs[0] >= 0, *(low < high for low, high in zip(xs, xs[1:]))]
    chosen = [(xs[at * 7 % len(xs)], (2 + at % 5) ** n) for at in range(arguments.rounds)]
    queries = [
        x == power if at % 2 and not arguments.unsat else x + power < 0
        for at, (x, power) in enumerate(chosen)
    ]
    script = "".join(f"(declare-const {it} Int)" for it in [n, *xs])
    script += "".join(f"(assert {it.sexpr()})" for it in base)
    script += "".join(f"(push)(assert {it.sexpr()})(check-sat)(pop)" for it in queries)

    ratios = []
    for _ in range(arguments.repeats):
        start = time.perf_counter()
        expected = expsmt.solve_smtlib(script).split()
        middle = time.perf_counter()
        solver, answers = expsmt.Solver(), []
        solver.add(base)
        for query in queries:
            with solver:
                solver.add(query)
                answers.append(str(solver.check()))
        end = time.perf_counter()
        assert answers == expected
        ratios.append((end - middle) / (middle - start))
        print(f"script {middle - start:.2f} s, Solver {end - middle:.2f} s", flush=True)
    print(f"ratio {statistics.median(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
