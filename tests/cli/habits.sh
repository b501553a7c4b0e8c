#!/bin/sh
# What people type without reading the manual, and the quiz.
. tests/lib.sh

bareCommandsMeanThisFolder() {
    submit . heapmgr4.c
    exits 0 heaplab check
    has out '^(\./)?heapmgr4.c: ok'
    exits 0 heaplab diff
    has out 'heapmgr4.c'
    exits 0 heaplab grade
    has out ': 40 of 100$'
}

aNewerCopyInASubfolderIsNotMarked() {
    submit . heapmgr4.c
    touch -d '3 hours ago' heapmgr4.c
    tar -cf submission.tar heapmgr4.c
    touch -d '2 hours ago' submission.tar
    mkdir try
    echo broken >try/heapmgr4.c
    exits 0 heaplab grade
    has out ': 40 of 100$'
}

helpTakesACommand() {
    heaplab check --help >wanted
    exits 0 heaplab help check
    cmp wanted out
    has out '^usage: heaplab check'
}

suggests() {
    wanted_name=$1
    shift
    exits 2 heaplab "$@"
    has err "[Dd]id you mean \"?$wanted_name"
}

suggestsNothingFarOff() {
    exits 2 heaplab zzzzzzzz
    lacks err '[Dd]id you mean'
}

viewReplacesOnlyItsOwnPage() {
    exits 0 heaplab view heapmgr3 'a 0 8' -o h.html
    exits 0 heaplab view heapmgr2 'a 0 8' -o h.html
    has h.html heapmgr2
    echo '<p>mine' >mine.html
    exits 2 heaplab view heapmgr2 'a 0 8' -o mine.html
    same "$(cat mine.html)" '<p>mine'
    exits 2 heaplab view heapmgr2 'a 0 8' -o h.png
    [ ! -e h.png ] || fail "h.png was written"
}

# completes WANTED WORD...: the last word is the one being typed.
completes() {
    command -v bash >/dev/null || skip "bash is not installed"
    wanted_words=$1
    shift
    # shellcheck disable=SC2016 # the script is bash's
    exits 0 bash -c 'eval "$(heaplab completion)"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _heaplab; echo "${COMPREPLY[*]}"' - heaplab "$@"
    same "$(cat out)" "$wanted_words"
}

quizKeepsItsAnswersApart() {
    exits 0 heaplab quiz --seed 3
    has out '^1\. id 5 = malloc\(11\)'
    has out 'list: \+512 -> \+144 -> \+784'
    lacks out 'returns \+|It coalesces'
    heaplab quiz --seed 3 | cmp - out
    ! heaplab quiz --seed 4 | sed 1d | grep -qxF '1. id 5 = malloc(11)' || fail "the seed changes nothing"

    exits 0 heaplab quiz --seed 3 --key
    has out 'splits the chunk at \+512, and returns \+528, in a chunk of 3 units'
    has out 'the previous chunk, and leaves a free chunk of 23 units at \+144'
    has out 'both neighbours, and leaves a free chunk of 24 units at \+320'
}

everyQuizHasFourAnswers() {
    for seed in 1 2 3 4 5 6; do
        exits 0 heaplab quiz --stage "$1" --seed $seed --key
        same "$(grep -c '^   It ' out)" 4
    done
}

it bareCommandsMeanThisFolder
it aNewerCopyInASubfolderIsNotMarked
it helpTakesACommand
it suggests check chekc
it suggests --rubric grade --rubirc x
it suggestsNothingFarOff
it viewReplacesOnlyItsOwnPage
it completes 'check completion' c
it completes '--seed --stage' quiz --s
it quizKeepsItsAnswersApart
it everyQuizHasFourAnswers 3
it everyQuizHasFourAnswers 4
it everyQuizHasFourAnswers 5
