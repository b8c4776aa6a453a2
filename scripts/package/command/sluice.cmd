@"%~dp0node.exe" "%~dp0bin\sluice.cjs" %*
