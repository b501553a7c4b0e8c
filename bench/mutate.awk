# Lists small mistakes that could be made in a C file, one to a line:
# KIND, the line's number, its function and its new text, with tabs between.

function emit(kind, text) {
    if (text != $0)
        printf "%s\t%d\t%s\t%s\n", kind, NR, name, text
}

# Each place where `pattern` fits, in turn, becomes `replacement`.
function each(kind, pattern, replacement,    done, rest, piece) {
    done = ""
    for (rest = $0; match(rest, pattern); rest = substr(rest, RSTART + RLENGTH)) {
        done = done substr(rest, 1, RSTART - 1)
        piece = substr(rest, RSTART, RLENGTH)
        emit(kind, done replacement substr(rest, RSTART + RLENGTH))
        done = done piece
    }
}

function swapArguments(    done, rest, pair, parts) {
    done = ""
    for (rest = $0; match(rest, "\\(" ARGUMENT ", " ARGUMENT "[,)]"); rest = substr(rest, RSTART + RLENGTH)) {
        done = done substr(rest, 1, RSTART - 1)
        pair = substr(rest, RSTART, RLENGTH)
        split(substr(pair, 2, RLENGTH - 2), parts, ", ")
        emit("swap", done "(" parts[2] ", " parts[1] substr(rest, RSTART + RLENGTH - 1))
        done = done pair
    }
}

function offByOne(by,    text) {
    text = $0
    if (text ~ / = |return / && text !~ /^ *for|NULL;|;.*;/ && sub(/;/, " " by ";", text))
        emit("off by one", text)
    text = $0
    if (text ~ /^ *[A-Za-z_]+\(.*\);/ && sub(/\);/, " " by ");", text))
        emit("off by one", text)
}

BEGIN { ARGUMENT = "[*A-Za-z_]+(\\([a-z]+\\))?" }

/^[a-z].*\(/ {
    name = $0
    sub(/\(.*/, "", name)
    sub(/.*[ *]/, "", name)
}

/assert/ { inAssertion = 1 }

/^    / && !inAssertion {
    sub(/ *\/\*.*/, "")
    swapArguments()
    if (/;$/ && !/^ *(return|for|[A-Za-z_]+ \**[A-Za-z_]+ =)/)
        emit("drop", substr($0, 1, match($0, /[^ ]/) - 1) "{}")
    offByOne("+ 1")
    offByOne("- 1")
    each("off by one", " < ", " <= ")
    each("off by one", " >= ", " > ")
    each("flip", " == ", " != ")
    each("flip", " != ", " == ")
    each("flip", " < ", " >= ")
    each("flip", " >= ", " < ")
    each("flip", " && ", " || ")
    each("flip", "if \\(!", "if (")
    if (match($0, /if \([A-Za-z_]+\([^ ]*\)\)/))
        emit("flip", substr($0, 1, RSTART + 3) "!" substr($0, RSTART + 4))
}

/;/ { inAssertion = 0 }
