"""Accounts, and clients that act as them."""

import itertools

from django.test import Client

from navigator.accounts import credentials, users

_numbers = itertools.count(1)


def new_user(password=None, **options):
    """Nothing is rolled back between tests, so each account has a new name."""
    return users.add(f"Person-{next(_numbers)}", password, **options)


def with_session(user, **options):
    client = Client(**options)
    client.force_login(user)
    return client


def with_token(user, **options):
    return Client(headers={"Authorization": f"Bearer {credentials.make_token(user, 'test')}"}, **options)


def is_signed_in(client):
    return client.get("/accounts/").status_code == 200
