#!/bin/sh
# Remakes the Swedish weights. README.md says what DATA holds.
set -eu
if [ $# -ne 2 ]; then
    echo "usage: sh $0 DATA WORK" >&2
    exit 2
fi
data=$1 work=$2 ranking=$(dirname "$0")
root=$ranking/../../..
for name in everyday parliament novels; do
    xz --test "$data/raw/$name.txt.xz"
done
mkdir -p "$work"

# Each line is a paragraph, so a blank line is put after it.
xz -dc "$data/raw/everyday.txt.xz" | awk 'NR % 10' | sed G > "$work/everyday.txt"
xz -dc "$data/raw/parliament.txt.xz" | awk 'NR % 4 == 0 && ++kept <= 13404' | sed G > "$work/parliament.txt"
xz -dc "$data/raw/novels.txt.xz" | grep -viE 'hv|fv|qv|dt\b|\b(af|äro|voro|blef|gaf|sjelf|själf)\b' |
    awk 'NR <= 5809' | sed G > "$work/novels.txt"
python "$root/tools/eukalyptus.py" "$ranking/eukalyptus.toml" "$data"/eukalyptus/*.conllu > "$work/eukalyptus.conllu"

ucp train --grammar "$(cd "$ranking/.." && pwd)" \
    "$data/talbanken-train-recent.conllu" "$data/talbanken-train.conllu" "$data/pud.conllu" \
    --corrections "$ranking/corrections.toml" --related "$work/eukalyptus.conllu" \
    --raw "$work/everyday.txt" --raw "$work/parliament.txt" --raw "$work/novels.txt" \
    --work "$work" --labelled "$work/labelled.conllu" --output "$ranking/scorer.weights" \
    --credit "Fitted on UD Swedish-Talbanken (Teleman and team, Lund; UD version by Nivre, Smith and others), \
UD Swedish-PUD (Nivre, Griciūtė, Norrman) and Eukalyptus (Adesam, Bouma, Johansson), and on model-labelled text from \
Tatoeba, the Riksdag and ELTeC. Licence: CC BY-SA 4.0."
