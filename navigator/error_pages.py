"""Errors as pages, or as JSON under /api/."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from navigator.problems import Problem

_HEADINGS = {400: "That did not work", 404: "Not found"}
_ECHOED = 300  # characters of a refused query that go back into the search box


def respond(request: HttpRequest, problem: Problem) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": problem.message}, status=problem.status)
    typed = request.GET.get("q") or request.GET.get("key", "")
    context = {
        "heading": _HEADINGS.get(problem.status, "Something went wrong"),
        "message": problem.message,
        "q": "".join(character for character in typed[:_ECHOED] if character.isprintable()),
        "layout": "inline.html" if request.GET.get("inline") else "base.html",
        **getattr(request, "page_context", {}),
    }
    return render(request, "error.html", context, status=problem.status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    # The request's own parameters or host are what could not be read, so nothing here may look at them.
    return HttpResponse("The request is malformed, too large, or for another host.", "text/plain", status=400)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return respond(request, Problem(404, "There is nothing at this address."))


def server_error(request: HttpRequest) -> HttpResponse:
    return respond(request, Problem(500, "This is a fault in StringNet. The server's log has the details."))
