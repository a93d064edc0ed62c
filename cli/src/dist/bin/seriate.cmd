@echo off
rem Runs Seriate. JAVA_HOME picks the JVM, and JAVA_OPTS goes to it.
setlocal
set "SERIATE_JAVA=java"
if defined JAVA_HOME set "SERIATE_JAVA=%JAVA_HOME%\bin\java.exe"
"%SERIATE_JAVA%" -XX:MaxRAMPercentage=75 %JAVA_OPTS% -jar "%~dp0..\lib\seriate.jar" %*
exit /b %ERRORLEVEL%
