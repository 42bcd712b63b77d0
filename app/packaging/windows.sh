#!/bin/sh
# Cross-builds dist/margay-VERSION-windows-amd64.zip with MinGW.
. app/packaging/common.sh

# The Go linker takes in any .syso file in the program's folder.
resources=app/margay/resources_windows_amd64.syso
trap 'rm -rf "$work" "$resources"' EXIT
export GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc-posix CXX=x86_64-w64-mingw32-g++-posix
sed "s/@VERSION@/$version/g; s/@NUMBERS@/$(echo "$version" | tr . ,),0/" app/packaging/margay.rc >"$work/icons/margay.rc"
(cd "$work/icons" && x86_64-w64-mingw32-windres --preprocessor=cat -O coff -i margay.rc -o margay.syso)
cp "$work/icons/margay.syso" "$resources"

name=margay-$version-windows-amd64
echo 'The first Windows build compiles Dear ImGui again, and takes about ten minutes.'
programs "$work/$name" '-H windowsgui -extldflags -static'
manual "$work/$name"
licences >"$work/$name/LICENSES.txt"
(cd "$work" && zip -qr9 "$name.zip" "$name")
mv "$work/$name.zip" dist/
echo "Built dist/$name.zip"
