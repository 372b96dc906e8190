"""The pages that start and end a session."""

import re
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from navigator import error_pages
from navigator.accounts import credentials
from navigator.accounts.forms import SignInForm
from navigator.problems import Problem

BY_LINK = "signed_in_by_link"
_PURPOSE_HEADERS = ("Sec-Purpose", "Purpose", "X-Purpose", "X-Moz")
_PREVIEWERS = re.compile(r"bot\b|preview|externalhit|whatsapp", re.IGNORECASE)


class SignIn(views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(on_a_server=bool(settings.SITE_URL), **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        self.request.session.clear_expired()
        self.request.session.pop(BY_LINK, None)
        return super().form_valid(form)


def locked_out(request: HttpRequest, response: HttpResponse, given: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = f"There were too many wrong passwords for this username. Try again in {seconds // 60} minutes."
    return error_pages.respond(request, Problem(429, message, retry_after=seconds))


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def by_link(request: HttpRequest, secret: str) -> HttpResponse:
    link = credentials.find_link(secret)
    if link and not _is_meant(request):
        return render(request, "accounts/link.html", {"invited": link.user})
    if link and credentials.spend_link(link):
        request.session.clear_expired()
        auth.login(request, link.user, "django.contrib.auth.backends.ModelBackend")
        request.session[BY_LINK] = True
        # On a server a link goes to someone who has no password, or has forgotten it.
        return redirect("accounts:password" if settings.SITE_URL else settings.LOGIN_REDIRECT_URL)
    if request.user.is_authenticated and not settings.SITE_URL:  # a second click in the terminal
        return redirect(settings.LOGIN_REDIRECT_URL)
    remedy = "Ask an administrator for" if settings.SITE_URL else "Start StringNet again for"
    message = f"This sign-in link has been used or has expired. {remedy} a new one."
    return error_pages.respond(request, Problem(410, message))


def _is_meant(request: HttpRequest) -> bool:
    """A server's links travel by mail and chat, whose scanners pass for browsers, so there only a button counts."""
    if request.method != "GET" or settings.SITE_URL:
        return request.method == "POST"
    previewed = any(name in request.headers for name in _PURPOSE_HEADERS)
    return not (previewed or _PREVIEWERS.search(request.headers.get("User-Agent", "")))
