"""Put what an item of a plan asks into words, in the active language."""

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from portal.care.models import PlanItem, Side
from portal.care.models.motions import MOTIONS


def in_words(item: PlanItem) -> str:
    """The whole dose, except for its days and its range."""
    return " · ".join([*_amounts(item), *_pace(item)])


def in_brief(item: PlanItem) -> str:
    """The dose without its tempo and rest, for a list."""
    return " · ".join(_amounts(item))


def days(weekdays: str) -> str:
    names = [str(WEEKDAYS_ABBR[int(day) - 1]) for day in weekdays]
    return _("Every day") if len(names) == len(WEEKDAYS_ABBR) else ", ".join(names)


def ranges(item: PlanItem) -> list[str]:
    """A sentence for the range to reach, and one for the range not to pass."""
    if not item.motion:
        return []
    motion = MOTIONS[item.motion]
    if motion.counts_down:
        reach = _("%(motion)s: aim for %(deg)s° short of straight.")
        limit = _("%(motion)s: stop at least %(deg)s° short of straight.")
        if item.reach_deg == 0:
            reach = _("%(motion)s: aim for fully straight.")
        if item.limit_deg == 0:
            limit = _("%(motion)s: do not go past straight.")
    else:
        reach, limit = _("%(motion)s: aim for %(deg)s°."), _("%(motion)s: do not go past %(deg)s°.")
    return [
        sentence % {"motion": motion.plain_name, "deg": deg}
        for sentence, deg in ((reach, item.reach_deg), (limit, item.limit_deg))
        if deg is not None
    ]


def length(seconds: int) -> str:
    """A duration, such as "10 minutes" or "1 minute 30 s"."""
    minutes, rest = divmod(seconds, 60)
    parts = [ngettext("%(n)s minute", "%(n)s minutes", minutes) % {"n": minutes}] if minutes else []
    return " ".join([*parts, f"{rest} s"] if rest else parts)


def _amounts(item: PlanItem) -> list[str]:
    parts = []
    if item.sets > 1 or not item.duration_s:
        parts.append(ngettext("%(n)s set", "%(n)s sets", item.sets) % {"n": item.sets})
    if n := item.repetitions:
        parts.append(ngettext("%(n)s time", "%(n)s times", n) % {"n": n})
    if item.duration_s:
        parts.append(length(item.duration_s))
    if item.hold_s:
        parts.append(_("hold for %(time)s") % {"time": length(item.hold_s)})
    parts += filter(None, (item.load, _side(item)))
    if (n := item.times_a_day) > 1:
        parts.append(_("twice a day") if n == 2 else _("%(n)s times a day") % {"n": n})
    return parts


def _pace(item: PlanItem) -> list[str]:
    parts = [_("%(n)s s for each movement") % {"n": item.tempo_s}] if item.tempo_s else []
    if item.rest_s and item.sets > 1:
        parts.append(_("rest for %(time)s between sets") % {"time": length(item.rest_s)})
    return parts


def _side(item: PlanItem) -> str:
    if item.side == Side.BOTH:
        return _("on each side") if item.needs_side else _("both sides")
    return {"left": _("left side"), "right": _("right side")}.get(item.side, "")
