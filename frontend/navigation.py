"""The template tag for a link in the main menu."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, route: str, label: str, *also_under: str) -> str:
    url, here = reverse(route), context["request"].path
    if here == url or here.startswith(also_under or url):
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)
