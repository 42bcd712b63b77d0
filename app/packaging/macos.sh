#!/bin/sh
# Builds dist/Margay.app and a zip of it, on a Mac with the Xcode command line tools. It is signed ad hoc unless
# SIGNING_IDENTITY names a certificate.
if [ "$(uname -s)" != Darwin ]; then
	echo 'The macOS bundle can only be built on a Mac.' >&2
	exit 1
fi
. app/packaging/common.sh

contents=dist/Margay.app/Contents
rm -rf dist/Margay.app
programs "$contents/MacOS"
manual "$contents/Resources"
cp "$work/icons/margay.icns" "$contents/Resources/"
licences >"$contents/Resources/LICENSES.txt"
sed "s/@VERSION@/$version/g" app/packaging/Info.plist >"$contents/Info.plist"
for signed in "$contents/MacOS/margay-cli" dist/Margay.app; do
	codesign --force --options runtime --sign "${SIGNING_IDENTITY:--}" "$signed"
done
ditto -c -k --keepParent dist/Margay.app "dist/margay-$version-macos-$(go env GOARCH).zip"
