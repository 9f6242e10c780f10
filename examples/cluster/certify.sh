#!/bin/sh
# Usage: certify.sh NAME...   Makes certificates/NAME for each node, and the cluster's authority if there is none yet.
set -eu
umask 077
mkdir -p certificates
cd certificates
key="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
[ -f ca.key ] || openssl req -x509 $key -days 3650 -subj "/CN=Poisson cluster" -keyout ca.key -out ca.crt
for name in "$@"; do
  mkdir -p "$name"
  openssl req -x509 $key -days 365 -subj "/CN=$name" -CA ca.crt -CAkey ca.key -keyout "$name/tls.key" -out "$name/tls.crt" \
    -addext basicConstraints=critical,CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth
  cp ca.crt "$name/"
done
