"""The pages on which patterns are saved, and lists are read and shared."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods, require_safe

from navigator.accounts.authentication import signed_in
from navigator.exports.worksheet import worksheet
from navigator.features import corpora, entries, shapes
from navigator.features.parameters import Data
from navigator.lists import actions
from navigator.lists.models import PatternList
from stringnet.errors import UserError
from stringnet.net.resolving import read_pattern
from stringnet.store.reading import open_corpus

_OFFERED = 8
_forms = require_http_methods(["GET", "HEAD", "POST"])


def _numbers(given: list[str]) -> list[int]:
    return [int(one) for one in given if one.isascii() and one.isdecimal() and len(one) < 16]


@login_required
@require_safe
def mine(request: HttpRequest) -> HttpResponse:
    return render(request, "lists/mine.html", {"lists": actions.lists_of(signed_in(request))})


@login_required
@_forms
def save(request: HttpRequest, name: str) -> HttpResponse:
    """`position` is an example that the reader has chosen already."""
    user, problem, given = signed_in(request), "", request.POST or request.GET
    chosen = _numbers(given.getlist("position"))
    with open_corpus(name, user=user) as corpus:
        net = corpus.net
        typed = read_pattern(net, request.GET.get("key", ""))
        pattern = shapes.typed_mention(net, typed)
        if request.method == "POST":
            try:
                with transaction.atomic():
                    number, title = _numbers(given.getlist("list")), given.get("title", "")
                    existing = number and not title.strip()
                    saved = actions.own_list(user, number[0]) if existing else actions.new_list(user, title)
                    actions.save_item(saved, corpus, pattern["key"], given.get("note", ""), chosen)
            except UserError as error:
                problem = str(error)
            else:
                address = reverse("lists:list", args=[saved.pk])
                messages.info(request, format_html('Saved to <a href="{}">{}</a>.', address, saved.title))
                return redirect(f"{reverse('pattern', args=[name])}?{urlencode({'key': pattern['key']})}")
        good = entries.good_positions(net, typed.pattern, _OFFERED) if pattern["frequency"] else []
        starts = net.index.occurrences(typed.pattern)
        chosen = [position for position in chosen[: entries.MAX_EXAMPLES] if position in starts]
        offered = shapes.quoted(corpus, [(one, len(typed.pattern)) for one in dict.fromkeys([*chosen, *good])])
        context = {
            "corpus": corpora.describe(corpus.record),
            "pattern": pattern,
            "examples": offered,
            "chosen": chosen if chosen or problem else good[: actions.DEFAULT_EXAMPLES],
            "lists": actions.lists_of(user),
            "given": given,
            "problem": problem,
        }
    return render(request, "lists/save.html", context, status=400 if problem else 200)


@login_required
@_forms
def one_list(request: HttpRequest, list_id: int) -> HttpResponse:
    saved, given = actions.own_list(signed_in(request), list_id), request.POST
    action, here = given.get("do"), reverse("lists:list", args=[list_id])
    if action == "delete":
        saved.delete()
        messages.info(request, f"Deleted the list {saved.title}.")
        return redirect("lists:mine")
    if action in ("edit", "remove"):
        item = actions.item_of(saved, next(iter(_numbers(given.getlist("item"))), 0))
        if action == "edit":
            actions.change_item(item, note=given.get("note", ""), keep=_numbers(given.getlist("keep")))
            here += f"#item-{item.pk}"
        else:
            item.delete()
    elif action == "rename":
        actions.change_list(saved, title=given.get("title", ""))
    elif action in ("share", "unshare"):
        actions.change_list(saved, shared=action == "share")
    if request.method == "POST":
        return redirect(here)
    context = _shown(request, saved, "lists:worksheet", "api:list-export", list_id) | {"editing": True}
    if saved.secret:
        context["link"] = request.build_absolute_uri(reverse("lists:shared", args=[saved.secret]))
        context["hidden"] = saved.items.exclude(corpus__public=True).count()
    return render(request, "lists/list.html", context)


@require_safe
def shared(request: HttpRequest, secret: str) -> HttpResponse:
    context = _shown(request, actions.shared_list(secret), "lists:shared-worksheet", "api:shared-export", secret)
    return render(request, "lists/list.html", context)


def _shown(request: HttpRequest, saved: PatternList, printed: str, exported: str, argument: int | str) -> Data:
    return {
        "sheet": actions.sheet(saved, request.user),
        "worksheet": reverse(printed, args=[argument]),
        "export": reverse(exported, args=[argument]) + "?",
    }


@login_required
@require_safe
def own_worksheet(request: HttpRequest, list_id: int) -> HttpResponse:
    sheet = actions.sheet(actions.own_list(signed_in(request), list_id), request.user)
    return render(request, "lists/worksheet.html", worksheet(sheet))


@require_safe
def shared_worksheet(request: HttpRequest, secret: str) -> HttpResponse:
    return render(request, "lists/worksheet.html", worksheet(actions.sheet(actions.shared_list(secret), request.user)))


app_name = "lists"
urlpatterns = [
    path("", mine, name="mine"),
    path("<int:list_id>/", one_list, name="list"),
    path("<int:list_id>/worksheet/", own_worksheet, name="worksheet"),
    path("shared/<str:secret>/", shared, name="shared"),
    path("shared/<str:secret>/worksheet/", shared_worksheet, name="shared-worksheet"),
]
