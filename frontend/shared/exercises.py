"""The template filter that names an exercise for a patient."""

from django import template
from django.utils.translation import get_language

from portal.care.models import Exercise

register = template.Library()


@register.filter
def name_in_their_language(exercise: Exercise) -> str:
    """The library's names are translated. One that a clinic typed stays as it is."""
    return exercise.words(get_language() or "en").name
