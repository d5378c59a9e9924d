"""HiGHS on a model file.

write MODEL COPY     prints the seconds that writing alone takes
solve MODEL LIMIT    prints the seconds for reading and solving, 1 if optimal, and the best value
"""

import sys
import time

import highspy


def main() -> None:
    task, model, argument = sys.argv[1:]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    start = time.perf_counter()
    if highs.readModel(model) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS cannot read {model}")
    if task == "write":
        start = time.perf_counter()
        highs.writeModel(argument)
        print(time.perf_counter() - start)
        return
    highs.setOptionValue("time_limit", float(argument))
    highs.run()
    seconds = time.perf_counter() - start
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    print(seconds, int(optimal), highs.getObjectiveValue() if found else "-inf")


if __name__ == "__main__":
    main()
