"""What a plan's figures take for granted, and the safety integrity level in whose band they fall."""

from collections.abc import Sequence

from scenarios.periodic_tests.component import Component
from scenarios.periodic_tests.plant import Plant
from scenarios.reliability import uncertainty

# IEC 61508-1's bands for low demand: each level's PFDavg lies below this.
SIL_CEILINGS = {4: 1e-4, 3: 1e-3, 2: 1e-2, 1: 1e-1}


def assumptions(plant: Plant) -> tuple[str, ...]:
    components = plant.components
    causes = " but for the common causes given" if plant.common_causes else ", with no common cause"
    is_series = len(components) > 1 and plant.structure.is_series
    dependence = f"{'All components are needed, and' if is_series else 'Components'} fail independently{causes}."
    partial = [each for each in components if each.coverage < 1]
    worn = [each for each in components if each.renewal < 1]
    finds = "finds every failure" + (f" (only some in {_some(partial)})" if partial else "")
    renews = "leaves the component as good as new" + (f" (not so for {_some(worn)})" if worn else "")
    is_uncertain = any(each.error_factor > 1 for each in components)
    return (f"{dependence} A test {finds} and {renews}.", *[uncertainty.ASSUMPTION] * is_uncertain)


def sil_band(mean_unavailability: float) -> int:
    return next((level for level, ceiling in SIL_CEILINGS.items() if mean_unavailability < ceiling), 0)


def sil_remark(mean_unavailability: float) -> str:
    band = f"in the band of SIL {level}" if (level := sil_band(mean_unavailability)) else "too high for any SIL"
    if mean_unavailability < SIL_CEILINGS[4] / 10:
        band = "below the band of SIL 4, the highest"
    return (
        f"PFDavg, the mean unavailability, is {mean_unavailability:.3g}: {band} for low demand. This is no "
        "certification: a SIL also sets demands on architecture and systematic capability, which are not checked."
    )


def first_few(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3:,} more" if len(names) > 3 else "")


def _some(components: Sequence[Component]) -> str:
    return first_few([each.name for each in components])
