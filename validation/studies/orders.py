"""Error against the DNS for each order, and the steps that it takes."""

from frame import dns
from frame.figures import figure
from frame.lab import Lab
from frame.page import table
from frame.vortex import CFL, ideal_gas

GRIDS = (64, 128)


def write(lab: Lab) -> dict[str, str]:
    reference = dns.at_re_1600(lab)
    runs = {(cells, order): ideal_gas(lab, cells, order) for cells in GRIDS for order in CFL}
    with figure("orders") as (curves,):
        for order in CFL:
            finest = runs[GRIDS[-1], order]
            curves.plot(finest.time, finest.decay, label=f"Order {order}, {GRIDS[-1]}³")
        reference.mark_peak(curves)
        curves.set(xlabel="$t / t_c$", ylabel="$-dK/dt$", ylim=(0, None))
        curves.legend()

    rows = [
        [f"{cells}³", str(order), str(vortex.result.summary["steps"]),
         f"{vortex.decay.max() / reference.peak[1] - 1:+.1%}", *(f"{error:.1%}" for error in reference.errors(vortex))]
        for (cells, order), vortex in runs.items()
    ]
    return {"orders": table(["Cells", "Order", "Steps", "Peak's error", "RMS error", "Largest error"], rows)}
