"""The fill's model, solved by OR-Tools. It has a process of its own, as its HiGHS clashes with ours."""

import json
import sys
import time
from collections import defaultdict
from pathlib import Path

from ortools.sat.python import cp_model

LIMIT = 120


def solve(pairings):
    start, model, rivals = time.perf_counter(), cp_model.CpModel(), defaultdict(list)
    taken = [model.new_bool_var("") for _ in pairings]
    for (seat, person, _), each in zip(pairings, taken, strict=True):
        rivals["seat", seat].append(each)
        rivals["person", person].append(each)
    for group in rivals.values():
        model.add_at_most_one(group)
    model.minimize(cp_model.LinearExpr.weighted_sum(taken, [int(cost) for _, _, cost in pairings]))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = LIMIT
    solver.parameters.num_workers = 8  # with fewer it leaves out the searches that prove this model
    proven = solver.solve(model) == cp_model.OPTIMAL
    return {"seconds": time.perf_counter() - start, "proven": proven, "cost": round(solver.objective_value)}


if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))))
