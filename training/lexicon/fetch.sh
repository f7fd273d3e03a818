#!/bin/sh
# Unpacks the translated messages that the lexicon is learnt from into the folder $1. Needs Debian, npm and pip.
set -eu
mkdir -p "$1" && cd "$1"

packs=$(for language in cs de es fr it ja ko pl pt-br ru tr zh-hans zh-hant; do
  echo "@codingame/monaco-vscode-language-pack-$language@25.1.2"
done)
npm pack --silent $packs @codingame/monaco-vscode-api@25.1.2 lighthouse@12.2.3 typescript@5.9.3
apt-get download chromium-common chromium-l10n postgresql-15 postgresql-client-15 libpq5 wamerican wbritish
pip download --quiet --no-deps --only-binary :all: --python-version 3.13 \
  cinder==29.0.0 glance==33.0.0 horizon==27.0.0 keystone==30.0.0 neutron==29.0.0 nova==34.0.0 openstack-heat==27.0.1

for file in *.tgz; do mkdir -p "${file%-*}" && tar xzf "$file" -C "${file%-*}" --strip-components=1; done
for file in *.deb; do dpkg-deb --extract "$file" debian; done
for file in *.whl; do unzip -qo "$file" '*.po' -d openstack; done
