"""Lists newest first, by a cursor that neither skips nor repeats while rows arrive."""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

from django.db.models import Q
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from portal.accounts.actors import Refused

USUAL, MOST = 100, 500


class Cursor(BasePagination):
    next_url: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        limit = request.query_params.get("limit", str(USUAL))
        if not (limit.isdecimal() and len(limit) < 9 and 1 <= int(limit) <= MOST):
            raise Refused(f"limit must be a whole number from 1 to {MOST}.", "limit")
        if cursor := request.query_params.get("cursor"):
            at, id_ = _decoded(cursor)
            queryset = queryset.filter(Q(created_at__lt=at) | Q(created_at=at, id__lt=id_))
        rows = list(queryset.order_by("-created_at", "-id")[: int(limit) + 1])
        page = rows[: int(limit)]
        if len(rows) > len(page):
            mark = urlsafe_b64encode(f"{page[-1].created_at.isoformat()} {page[-1].id}".encode())
            url = request.build_absolute_uri()
            self.next_url = replace_query_param(url, "cursor", mark.decode())
        return page

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next_url})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        following = {"type": "string", "format": "uri", "nullable": True}
        return {
            "type": "object",
            "required": ["results", "next"],
            "properties": {"results": schema, "next": following},
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        limit = {"type": "integer", "minimum": 1, "maximum": MOST, "default": USUAL}
        return [
            {"name": "cursor", "in": "query", "schema": {"type": "string"}},
            {"name": "limit", "in": "query", "schema": limit},
        ]


def _decoded(cursor: str) -> tuple[datetime, UUID]:
    try:
        at, id_ = urlsafe_b64decode(cursor).decode().split()
        return datetime.fromisoformat(at).astimezone(UTC), UUID(id_)
    except (ValueError, OverflowError) as error:
        raise Refused(
            "That cursor is not one of ours. Follow `next` as it is.", "cursor"
        ) from error
