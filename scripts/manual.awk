# Makes the man page from its template, with the options that `lcdref --help` prints.
# Usage: lcdref --help | awk -v version=V -f manual.awk - TEMPLATE

function escaped(text) {
    gsub(/-/, "\\-", text)
    return text
}

FNR == NR && /^[A-Z].*:$/ { title = substr($0, 1, length($0) - 1) }

FNR == NR && /^  --/ {
    if (title != "" && title != "Options") options = options ".SS " title "\n"
    title = ""
    argument = substr($0, length($1) + 4, 1) == " " ? "" : $2
    help = substr($0, length($1 argument) + 4)
    sub(/^ +/, "", help)
    options = options ".TP\n\\fB" escaped($1) "\\fR \\fI" argument "\\fR\n" escaped(help) "\n"
}

FNR != NR {
    sub(/@VERSION@/, version)
    printf "%s", /@OPTIONS@/ ? options : $0 "\n"
}

END { exit options == "" }
