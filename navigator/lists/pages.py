"""The pages on which patterns are saved, and lists are read and shared."""

from functools import partial

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.html import format_html
from django.views.decorators.http import require_http_methods, require_safe

from navigator.accounts.authentication import signed_in
from navigator.entry.entry import EntryParameters
from navigator.exports import entries
from navigator.exports.worksheet import worksheet
from navigator.guards.workload import DOWNLOADS, costly
from navigator.lists import actions, merging
from navigator.lists.models import Item, PatternList
from navigator.shared.pages import frame
from navigator.shared.parameters import Data
from navigator.shared.quoting import quoted
from navigator.shared.removable import KEPT_DAYS, offer_undo, row_numbers
from navigator.subcorpora.parameters import with_choice
from navigator.submissions.declarations import purpose
from stringnet.errors import UserError
from stringnet.store.reading import open_corpus
from stringnet.usage.examples import Illustrator
from stringnet.usage.pattern.quotations import starting_at

_OFFERED = 8
_TEXTS = (*merging.DESCRIPTIONS, "section", "example")
_forms = require_http_methods(["GET", "HEAD", "POST"])


def _number(request: HttpRequest, field: str) -> int:
    return next(iter(row_numbers(request.POST.getlist(field))), 0)


@purpose("Restore a list", restore="Restore a list", purge="Delete a list for good", internal=["list"])
@login_required
@_forms
def mine(request: HttpRequest) -> HttpResponse:
    user, action = signed_in(request), request.POST.get("do")
    if action == "restore":
        return redirect("lists:list", actions.restore_list(user, _number(request, "list")).pk)
    if action == "purge":
        PatternList.restorable(owner=user, pk__in=row_numbers(request.POST.getlist("list"))).delete()
    if request.method == "POST":
        return redirect("lists:mine")
    context = {"lists": actions.lists_of(user), "removed": PatternList.restorable(owner=user), "days": KEPT_DAYS}
    return render(request, "lists/mine.html", context)


@purpose("Save a pattern to a list", internal=["list", "position"])
@login_required
@_forms
def save(request: HttpRequest, name: str) -> HttpResponse:
    """The form that saves a pattern. `position` is an example that the user has chosen already."""
    user, problem, given = signed_in(request), "", request.POST or request.GET
    chosen = row_numbers(given.getlist("position"))
    with open_corpus(name, user=user) as corpus:
        shared = frame(request, corpus)
        part, selection = shared["subcorpus"], actions.selected(corpus, request.GET.get("key", ""), request.GET)
        back = "pattern" if selection.selector.keys() == {"key"} else "examples"
        back = with_choice(reverse(back, args=[name]), selection.selector, part.parameters)
        if request.method == "POST":
            try:
                with transaction.atomic():
                    number, title = row_numbers(given.getlist("list")), given.get("title", "")
                    existing = number and not title.strip()
                    saved = actions.own_list(user, number[0]) if existing else actions.new_list(user, title)
                    actions.save_item(saved, corpus, selection, given.get("note", ""), chosen)
            except UserError as error:
                problem = str(error)
            else:
                address = reverse("lists:list", args=[saved.pk])
                messages.info(request, format_html('Saved to <a href="{}">{}</a>.', address, saved.title))
                return redirect(back)
        good = Illustrator(part, partial(quoted, corpus)).several(part.filter(selection.hits), _OFFERED)
        own = quoted(corpus, starting_at(selection.hits, chosen[: entries.MAX_EXAMPLES]))
        context = shared | {
            "selection": selection,
            "back": back,
            "examples": {one.position: one for one in [*own, *good]}.values(),
            "chosen": [one.position for one in (own if own or problem else good[: actions.DEFAULT_EXAMPLES])],
            "lists": actions.lists_of(user),
            "given": given,
            "problem": problem,
        }
    return render(request, "lists/save.html", context, status=400 if problem else 200)


@purpose("Save an entry to a list", internal=["list"])
@costly(DOWNLOADS)
@login_required
@_forms
def save_entry(request: HttpRequest, name: str) -> HttpResponse:
    if request.method != "POST":  # after signing in
        return redirect(f"{reverse('entry', args=[name])}?{request.GET.urlencode()}#keep")
    user, number = signed_in(request), _number(request, "list")
    with open_corpus(name, user=user) as corpus:
        chosen = actions.own_list(user, number) if number else None
        saved = actions.save_entry(user, chosen, corpus, EntryParameters.read(request.GET))
    messages.info(request, "The entry is saved. Edit its rows here, and take it away when it is done.")
    return redirect("lists:list", saved.pk)


@purpose(
    "Change a list",
    edit="Save a pattern's note and examples",
    retitle="Rename a section of a list",
    remove="Remove a pattern from a list",
    restore="Put a pattern back on a list",
    purge="Delete removed patterns for good",
    rename="Rename a list",
    delete="Delete a list",
    share="Share a list",
    unshare="Stop sharing a list",
    internal=["item", "keep", "seen", *(f"seen_{name}" for name in ("note", "title", *_TEXTS))],
)
@login_required
@_forms
def one_list(request: HttpRequest, list_id: int) -> HttpResponse:
    saved = actions.own_list(signed_in(request), list_id)
    if request.method == "POST":
        return redirect(_change(request, saved))
    context = _shown(request, saved, "lists:worksheet", "api:list-export", list_id)
    context |= {"editing": True, "removed": Item.restorable(list=saved), "days": KEPT_DAYS}
    if saved.secret:
        context["link"] = request.build_absolute_uri(reverse("lists:shared", args=[saved.secret]))
        context["hidden"] = saved.items.exclude(corpus__public=True).count()
    return render(request, "lists/list.html", context)


def _change(request: HttpRequest, saved: PatternList) -> str:
    """Does what the pressed button asks for, and gives the address to go to."""
    given, here = request.POST, reverse("lists:list", args=[saved.pk])
    match given.get("do"):
        case "edit":
            return f"{here}{_edit(request, saved)}"
        case "remove":
            if item := saved.items.filter(pk=_number(request, "item")).first():  # another tab may have removed it
                actions.remove_item(item)
                offer_undo(request, f"Removed “{item}”.", "item", item.pk)
        case "retitle":
            actions.rename_section(item := actions.item_of(saved, _number(request, "item")), given.get("section", ""))
            return f"{here}#item-{item.pk}"
        case "restore":
            return f"{here}#item-{actions.restore_item(saved, _number(request, 'item')).pk}"
        case "purge":
            Item.restorable(list=saved, pk__in=row_numbers(given.getlist("item"))).delete()
        case "delete":
            actions.remove_list(saved)
            offer_undo(request, f"Deleted the list {saved.title}.", "list", saved.pk)
            return reverse("lists:mine")
        case "rename" if given.get("title", "") != given.get("seen_title"):
            actions.change_list(saved, title=given.get("title", ""))
        case "share" | "unshare" as action:
            actions.change_list(saved, shared=action == "share")
    return here


@transaction.atomic
def _edit(request: HttpRequest, saved: PatternList) -> str:
    """Gives the fragment to scroll to, which is none if there is a message to read at the top."""
    given, number, said = request.POST, _number(request, "item"), []
    if not (item := saved.items.filter(pk=number).first()):
        item = actions.restore_item(saved, number)
        said.append(f"“{item}” had been removed elsewhere. It is back, with your change.")
    if "seen_note" in given:
        dropped = set(given.getlist("seen")) - set(given.getlist("keep"))
        texts = {name: given[name] for name in _TEXTS if name in given and given[name] != given.get(f"seen_{name}")}
        if actions.edit_item(item, given["seen_note"], given.get("note", ""), dropped, texts):
            said.append(f"The note on “{item}” was also changed elsewhere. It now holds both changes.")
    else:  # a page that an earlier release drew
        actions.change_item(item, note=given.get("note", ""), keep=row_numbers(given.getlist("keep")))
    for message in said:
        messages.info(request, message)
    return "" if said else f"#item-{item.pk}"


@require_safe
def shared(request: HttpRequest, secret: str) -> HttpResponse:
    context = _shown(request, actions.shared_list(secret), "lists:shared-worksheet", "api:shared-export", secret)
    return render(request, "lists/list.html", context)


def _shown(request: HttpRequest, saved: PatternList, printed: str, exported: str, argument: int | str) -> Data:
    return {
        "sheet": (sheet := actions.sheet(saved, request.user)),
        "sections": list(dict.fromkeys(filter(None, (one.section for one in sheet.entries)))),
        "worksheet": reverse(printed, args=[argument]),
        "export": reverse(exported, args=[argument]) + "?",
    }


@costly(DOWNLOADS)
@login_required
@require_safe
def own_worksheet(request: HttpRequest, list_id: int) -> HttpResponse:
    sheet = actions.sheet(actions.own_list(signed_in(request), list_id), request.user)
    return render(request, "lists/worksheet.html", worksheet(sheet))


@costly(DOWNLOADS)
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
