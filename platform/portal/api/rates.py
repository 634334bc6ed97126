"""How often one key may ask. Each web process keeps its own count."""

import threading
from collections import Counter
from typing import Any

from django.conf import settings
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from portal.accounts.actors import Actor


class ByKey(BaseThrottle):
    _lock, _minute, _asked = threading.Lock(), 0, Counter[object]()

    def allow_request(self, request: Request, view: Any) -> bool:
        actor: object = request.auth
        if not isinstance(actor, Actor):
            return True
        with self._lock:
            if (minute := int(timezone.now().timestamp() // 60)) != ByKey._minute:
                ByKey._minute, ByKey._asked = minute, Counter()
            self._asked[key := actor.key_id or actor.device_id] += 1
            return bool(self._asked[key] <= settings.KEY_REQUESTS_A_MINUTE)

    def wait(self) -> float:
        return 60 - timezone.now().timestamp() % 60
