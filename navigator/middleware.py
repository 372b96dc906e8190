import re
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control, patch_vary_headers

from navigator import error_pages, preferences
from navigator.problems import STATEMENT_SECONDS, describe_problem

_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
_EXTENSION = re.compile(r"chrome-extension://[a-p]{32}")
_FOR_EXTENSIONS = re.compile(r"/api/v1/corpora/([^/]+/((search|card|read|check)/)?)?")


class ExtensionMiddleware:
    """CORS for the routes that the extension uses, so that it needs no host permission. Cookies are never allowed."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not _FOR_EXTENSIONS.fullmatch(request.path):
            return self.get_response(request)
        origin = request.headers.get("Origin", "")
        allowed = _EXTENSION.fullmatch(origin)
        if allowed and request.method == "OPTIONS":
            headers = {"Access-Control-Allow-Headers": "Authorization, Content-Type", "Access-Control-Max-Age": "7200"}
            response = HttpResponse(status=204, headers=headers)
        else:
            response = self.get_response(request)
        if allowed:
            response["Access-Control-Allow-Origin"] = origin
        patch_vary_headers(response, ["Origin"])
        return response


class GuardMiddleware:
    """Limits the time of statements, turns a reader's mistakes into messages, and keeps pages from running texts."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        request.GET  # noqa: B018 - too many parameters are refused here, before any view
        with connection.execute_wrapper(_with_time_limit):
            response = self.get_response(request)
        response.setdefault("Content-Security-Policy", _POLICY)
        if settings.SESSION_COOKIE_NAME in request.COOKIES or "Authorization" in request.headers:
            # It may show what is private: no proxy may keep it, nor a classroom's browser after signing out.
            patch_cache_control(response, private=True, no_store=True)
        preferences.remember(request, response)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        problem = describe_problem(error)
        return problem and error_pages.respond(request, problem)


def _with_time_limit(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    """Set the limit once on each connection that serves requests, so that a page without queries needs no database."""
    database = context["connection"]
    if getattr(database, "limited", None) is not database.connection:
        execute(f"SET statement_timeout = '{STATEMENT_SECONDS}s'", None, False, context)
        database.limited = database.connection
    return execute(sql, params, many, context)
