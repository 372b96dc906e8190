"""A user's display choices. A link such as `?slots=codes` makes one, and a cookie keeps it."""

from django.http import HttpRequest, HttpResponse

CHOICES = {
    "slots": {"names": "Names", "codes": "CLAWS5 codes"},
    "sentences": {"best": "Best", "easy": "Easier"},
    "figures": {"hidden": "Hidden", "shown": "Shown"},
    "theme": {"auto": "System", "light": "Light", "dark": "Dark"},
}
"""The values of each with their labels, the default first."""
TITLES = {"sentences": "Examples", "figures": "Expert figures"}
_YEAR = 365 * 24 * 3600


def preference(request: HttpRequest, name: str) -> str:
    given = (request.GET.get(name), request.COOKIES.get(f"stringnet_{name}"))
    return next((value for value in given if value in CHOICES[name]), next(iter(CHOICES[name])))


def remember(request: HttpRequest, response: HttpResponse) -> None:
    for name, choices in CHOICES.items():
        if request.GET.get(name) in choices:
            response.set_cookie(
                f"stringnet_{name}",
                request.GET[name],
                max_age=_YEAR,
                secure=request.is_secure(),
                samesite="Lax",
                httponly=True,
            )
