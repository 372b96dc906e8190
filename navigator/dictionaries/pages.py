"""The page on which dictionaries are added and removed."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from navigator.accounts.authentication import signed_in
from navigator.dictionaries import actions
from stringnet.errors import UserError
from stringnet.text.readers.streams import Forward
from stringnet.usage.bilingual.reading import MAX_BYTES


class NewDictionary(forms.Form):
    file = forms.FileField(help_text=f"TSV, CSV or CC-CEDICT, also zipped. Up to {MAX_BYTES // 2**20} MB.")
    name = forms.CharField(
        required=False,
        max_length=actions.MAX_NAME,
        help_text="By default the file's. A dictionary of the same name is replaced.",
    )
    encoding = forms.CharField(
        required=False, max_length=40, help_text="Only if the letters come out wrong: big5 or windows-1251, say."
    )
    shared = forms.BooleanField(
        required=False,
        label="For everyone",
        help_text="It then serves all who use this site, signed in or not. Otherwise it serves only you.",
    )


@require_http_methods(["GET", "HEAD", "POST"])
def dictionaries(request: HttpRequest) -> HttpResponse:
    if request.method == "POST" and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    adding = request.method == "POST" and "remove" not in request.POST
    fields, files = (request.POST, request.FILES) if adding else (None, None)
    # Whoever runs StringNet for herself should not have to stay signed in to search.
    form = NewDictionary(fields, files, initial={"shared": not settings.SITE_URL})
    if not request.user.is_superuser:
        del form.fields["shared"]
    if "remove" in request.POST:
        messages.info(request, actions.remove(_owner(request), request.POST["remove"]))
        return redirect("dictionaries")
    if form.is_valid():
        upload, name, encoding = (form.cleaned_data[field] for field in ("file", "name", "encoding"))
        try:
            said = actions.add(_owner(request), Forward(upload.chunks()), upload.name, name, encoding or None)  # type: ignore[arg-type]
        except UserError as error:
            form.add_error(
                None, str(error).replace("give --encoding", "give its encoding").replace(" with --encoding", "")
            )
        else:
            messages.info(request, " ".join(said).replace("give --encoding", "add it again and give its encoding"))
            return redirect("dictionaries")
    context = {"form": form, "dictionaries": actions.serving(request.user), "on_a_server": bool(settings.SITE_URL)}
    return render(request, "dictionaries.html", context, status=400 if form.errors else 200)


def _owner(request: HttpRequest) -> User | None:
    """Only an administrator changes what serves everyone."""
    user = signed_in(request)
    return None if user.is_superuser and request.POST.get("shared") else user
