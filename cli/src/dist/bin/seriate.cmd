@echo off
rem Runs Seriate. JAVA_HOME picks the JVM, and JAVA_OPTS goes to it.
setlocal
set "ERRORLEVEL="
set "SERIATE_JAVA=java"
if defined JAVA_HOME set "SERIATE_JAVA=%JAVA_HOME%\bin\java.exe"
set "SERIATE_JAR=%~dp0..\lib\seriate.jar"
"%SERIATE_JAVA%" -XX:MaxRAMPercentage=75 -XX:+DisplayVMOutputToStderr %JAVA_OPTS% -Dseriate.launcher= -jar "%SERIATE_JAR%" %*
set "SERIATE_STATUS=%ERRORLEVEL%"

rem Under a launcher the program adds 100 to its status, which no JVM does by itself.
for %%s in (0 1 2 3 4) do if "%SERIATE_STATUS%"=="10%%s" exit /b %%s
if "%SERIATE_STATUS%"=="130" exit /b 130
if "%SERIATE_STATUS%"=="3" goto memory
if not defined JAVA_OPTS if not defined JAVA_TOOL_OPTIONS if not defined JDK_JAVA_OPTIONS if not defined _JAVA_OPTIONS goto broken

rem If the program runs without the user's options, they are at fault.
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="
"%SERIATE_JAVA%" -jar "%SERIATE_JAR%" --version <nul >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto broken
>&2 echo seriate: the JVM did not run the program; check JAVA_OPTS, JAVA_TOOL_OPTIONS, JDK_JAVA_OPTIONS and _JAVA_OPTIONS
exit /b 2

:memory
>&2 echo seriate: the JVM ran out of memory; give it more, as in JAVA_OPTS=-Xmx8g
exit /b 3

:broken
>&2 echo seriate: the JVM could not run the program; it needs Java 17 or later, enough memory, and every jar in lib
exit /b 4
