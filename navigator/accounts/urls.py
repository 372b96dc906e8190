from django.contrib.auth.views import LogoutView
from django.urls import path

from navigator.accounts import administration, pages, signing_in

app_name = "accounts"

urlpatterns = [
    path("", pages.account, name="account"),
    path("login/", signing_in.SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("link/<str:secret>/", signing_in.by_link, name="link"),
    path("password/", pages.password, name="password"),
    path("tokens/<int:number>/revoke/", pages.revoke_token, name="revoke-token"),
    path("users/", administration.everyone, name="users"),
    path("users/<str:username>/", administration.one, name="user"),
    path("users/<str:username>/link/", administration.new_link, name="new-link"),
    path("users/<str:username>/remove/", administration.remove, name="remove"),
]
