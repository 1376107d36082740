#!/usr/bin/env bash
# A teacher that is content with any assumption under which a specification is realizable.
#
#   realizable.sh SPECIFICATION INPUTS OUTPUTS < hypothesis.hoa
set -euo pipefail
specification=$1
inputs=$2
outputs=$3

contract="($(dpainf explain --effort 0.1)) -> ($specification)"
if ltlsynt --quiet --ins="$inputs" --outs="$outputs" -f "$contract"; then
  exit 0
fi
# The environment can win. The inputs of one of its plays are a word that the assumption must not allow.
ltlsynt --semantics=Moore --hide-status --ins="$outputs" --outs="$inputs" -f "!($contract)" |
  autfilt --remove-ap="$outputs" --stats=%w
