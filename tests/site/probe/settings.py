import os
import sys
import types

from stringnet.site.settings import *  # noqa: F403
from stringnet.site.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "probe"]

# The real tasks import the whole engine, which would only slow these tests down.
sys.modules["stringnet.store.tasks"] = types.ModuleType("stringnet.store.tasks")

if os.environ.get("PROBE_BROKEN_WORKERS") and sys.argv[0].endswith("worker.py"):
    raise ImportError("this worker is broken")
