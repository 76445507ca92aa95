#!/usr/bin/env bash
# Builds the API reference from the doc comments, into artifacts/api/site.
set -euo pipefail
cd "$(dirname "$0")/.."

dotnet tool restore
rm -rf artifacts/api

# docfx reads no F# source, so it gets the assemblies, with all that they refer to beside them.
dotnet build src/Cli.FSharp -c Release
dotnet docfx docs/api/docfx.json --warningsAsErrors
