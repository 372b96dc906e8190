@echo off
rem Finds a Python for stringnet\site\bootstrap.py, which installs what is missing and runs `stringnet ARGUMENTS`.
setlocal
set "CHECK=import sys; sys.exit(sys.version_info < (3, 11))"
set "FOUND="
if defined STRINGNET_PYTHON (
    "%STRINGNET_PYTHON%" -c "%CHECK%" >nul 2>&1 && set FOUND="%STRINGNET_PYTHON%"
) else (
    for %%P in ("py -3.13" "py -3.12" "py -3.11" "python" "py -3") do (
        if not defined FOUND %%~P -c "%CHECK%" >nul 2>&1 && set "FOUND=%%~P"
    )
)
if not defined FOUND (
    echo StringNet needs Python 3.11 or later. Install it, or set STRINGNET_PYTHON to the path of one. 1>&2
    exit /b 1
)
%FOUND% -P "%~dp0stringnet\site\bootstrap.py" %*
exit /b %ERRORLEVEL%
