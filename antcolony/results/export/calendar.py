"""A plan's events on the calendar."""

from datetime import datetime, timedelta

from environments.errors import InputError
from environments.optimisation.drawings import Timeline
from scenarios.reliability.dates import round_date


def dated_rows(timeline: Timeline, start: datetime, *, as_text: bool = True) -> list[dict[str, object]]:
    """A row for each event, in order of time, when the plan's time 0 is `start`.

    Dates carry a time of day only if some event does not fall at midnight. A plan with no events gives one blank row,
    so that its table still has headings.
    """
    events = [(event["time"], lane["label"], event["label"]) for lane in timeline["lanes"] for event in lane["events"]]
    events.sort(key=lambda event: event[0])
    try:
        moments = [start + timedelta(seconds=round(time * timeline["hours_per_unit"] * 3600)) for time, _, _ in events]
    except OverflowError:
        raise InputError(f"from {start.date()} the plan would run past the year 9999; check time_unit") from None
    has_seconds = any(moment.second for moment in moments)
    has_times = has_seconds or any(moment.hour or moment.minute for moment in moments)
    precision = "seconds" if has_seconds else "minutes"
    days = moments if has_times else [moment.date() for moment in moments]
    texts = [moment.isoformat(" ", precision) for moment in moments] if has_times else list(map(str, days))
    headings = ("date", timeline["unit"], "name", "action")
    rows = [
        (day, round_date(time), name, action)
        for day, (time, name, action) in zip(texts if as_text else days, events, strict=True)
    ]
    return [dict(zip(headings, row, strict=True)) for row in rows] or [dict.fromkeys(headings, "")]
