# shellcheck shell=bash
# A design is a top module and its parameters: `lcdref_st7565_ctrl BUS=SPI WIDTH=98`. These
# functions spell one for each tool. RTL_SOURCES lists the files.

read -ra sources <<<"${RTL_SOURCES:?must list the RTL files}"

# settings NAME=VALUE...: one a line, with the values of string parameters in quotes.
settings() {
    local setting
    for setting in "$@"; do
        case $setting in
        BUS=* | CHIP=*) echo "${setting%%=*}=\"${setting#*=}\"" ;;
        *) echo "$setting" ;;
        esac
    done
}

# yosys_read TOP NAME=VALUE...: the commands that elaborate it.
yosys_read() {
    local top=$1 setting changes=
    shift
    for setting in $(settings "$@"); do
        case $setting in
        *=-*) changes+=" -set ${setting%%=*} 32'sd$((${setting#*=} & 0xFFFFFFFF))" ;;
        *) changes+=" -set ${setting/=/ }" ;;
        esac
    done
    echo "read_verilog -sv -defer ${sources[*]}; chparam$changes $top; hierarchy -check -top $top"
}
