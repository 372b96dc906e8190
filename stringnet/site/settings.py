"""Django settings. Importing them makes the home folder and starts nothing. docs/install.md explains each of ours."""

import os
from pathlib import Path
from typing import Any

from stringnet import __version__
from stringnet.site import environment, home
from stringnet.site.cluster import Cluster

STRINGNET_HOME = home.locate()
home.create(STRINGNET_HOME)
CACHE_DIR = Path(os.environ.get("STRINGNET_CACHE") or STRINGNET_HOME / "cache").expanduser().resolve()
CACHE_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
WORKERS = environment.worker_count()
BROKER_URL = os.environ.get("CELERY_BROKER_URL", "")

_url = os.environ.get("DATABASE_URL", "")
EMBEDDED_DATABASE = not _url
_database = environment.external_database(_url) if _url else Cluster(STRINGNET_HOME).django_settings()
DATABASES: dict[str, dict[str, Any]] = {"default": {**_database, "CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

DEBUG = False
SECRET_KEY = home.secret(STRINGNET_HOME / "secret-key")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
ROOT_URLCONF = "navigator.urls"
MAX_UPLOAD_BYTES = 2 << 30
DATA_UPLOAD_MAX_NUMBER_FILES = 10_000
FILE_UPLOAD_HANDLERS = ["navigator.managing.spool.SpoolHandler"]
TIME_ZONE = "UTC"
USE_I18N = False

INSTALLED_APPS = [
    "stringnet.cli",
    "stringnet.store",
    "navigator",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "django_htmx",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "navigator.middleware.GuardMiddleware",
]

# A wheel has templates/ and static/ inside the package, a checkout beside it.
_package = Path(__file__).resolve().parents[1]
_assets = _package if (_package / "templates").is_dir() else _package.parent
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_assets / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": ["django.template.context_processors.request"]},
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [_assets / "static"]
WHITENOISE_USE_FINDERS = True  # no collectstatic step

REST_FRAMEWORK = {
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "navigator.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "StringNet API",
    "DESCRIPTION": "Search and navigate a net of hybrid n-grams.",
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(process)d %(name)s: %(message)s"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain", "level": "ERROR"},
        "file": {
            "class": "logging.FileHandler",
            "formatter": "plain",
            "filename": home.log_file(STRINGNET_HOME, "site"),
            "encoding": "utf-8",
            "delay": True,
        },
    },
    "root": {"handlers": ["stderr", "file"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        # A foreign Host header is answered with 400; it is the client's mistake and needs no traceback.
        "django.security.DisallowedHost": {"level": "CRITICAL"},
        "waitress.queue": {"level": "ERROR"},
    },
}
