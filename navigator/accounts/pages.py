"""One's own account: its password and its API tokens."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from navigator.accounts import credentials, users
from navigator.accounts.forms import ChangePasswordForm, NewPasswordForm, TokenForm
from navigator.accounts.signing_in import BY_LINK
from stringnet.errors import UserError

form_page = require_http_methods(["GET", "HEAD", "POST"])


class SignedInRequest(HttpRequest):
    user: User


@never_cache
@login_required
@form_page
def account(request: SignedInRequest) -> HttpResponse:
    form, secret = TokenForm(request.POST if request.method == "POST" else None), None
    if form.is_valid():
        try:
            # Shown in this reply and not after a redirect, so that it is never stored.
            secret, form = credentials.make_token(request.user, form.cleaned_data["name"]), TokenForm()
        except UserError as error:
            form.add_error("name", str(error))
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "accounts/account.html", context)


@login_required
@require_POST
def revoke_token(request: SignedInRequest, number: int) -> HttpResponse:
    if request.user.tokens.filter(pk=number).delete()[0]:
        messages.success(request, "The token is revoked.")
    return redirect("accounts:account")


@never_cache
@login_required
@form_page
def password(request: SignedInRequest) -> HttpResponse:
    knows_one = request.user.has_usable_password() and not request.session.get(BY_LINK)
    kind = ChangePasswordForm if knows_one else NewPasswordForm
    form = kind(request.user, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form, "knows_one": knows_one})
    users.set_password(request.user, form.cleaned_data["new_password1"])
    update_session_auth_hash(request, request.user)
    request.session.pop(BY_LINK, None)
    messages.success(request, "Your password is set, and you are signed out everywhere else.")
    return redirect("accounts:account" if knows_one else settings.LOGIN_REDIRECT_URL)
