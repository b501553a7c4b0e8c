#include "base/unicode.h"

#include "base/list.h"

#include <ctype.h>
#include <wchar.h>

/* The characters from 128 up. The rest of the Windows page is as in Unicode. */
static const wchar_t DOS[] =
    L"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    L"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";
static const wchar_t WINDOWS[] = L"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/* The letter under the accent, for each character from FIRST_ACCENTED on. */
enum { FIRST_ACCENTED = 0xc0 };
static const char PLAIN[] = "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
                            "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
                            "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

size_t Unicode_read(const char *string, unsigned *code)
{
    static const unsigned lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *s = (const unsigned char *)string;
    size_t length = *s < 0x80   ? 1
                    : *s < 0xc0 ? 0
                    : *s < 0xe0 ? 2
                    : *s < 0xf0 ? 3
                    : *s < 0xf8 ? 4
                                : 0;
    *code = length == 1 ? *s : *s & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((s[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (s[i] & 0x3f);
    }
    bool isSurrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < lowest[length] || *code > 0x10ffff || isSurrogate ? 0 : length;
}

void Unicode_add(struct Text *text, unsigned code)
{
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    unsigned lead = following == 0 ? 0 : 0xff80 >> following;
    Text_addBytes(text, &(char){(char)(lead | code >> 6 * following)}, 1);
    while (following-- > 0)
        Text_addBytes(text, &(char){(char)(0x80 | (code >> 6 * following & 0x3f))}, 1);
}

static bool isUtf8(const char *string)
{
    unsigned code;
    for (size_t length; *string != '\0'; string += length)
        if ((length = Unicode_read(string, &code)) == 0)
            return false;
    return true;
}

const char *Unicode_from(const char *string, enum CodePage page)
{
    if (isUtf8(string))
        return string;
    const wchar_t *upper = page == CODE_PAGE_DOS ? DOS : WINDOWS;
    struct Text text = {0};
    for (const unsigned char *s = (const unsigned char *)string; *s != '\0'; s++)
        Unicode_add(&text, *s - 128U < wcslen(upper) ? (unsigned)upper[*s - 128] : *s);
    return text.bytes;
}

const char *Unicode_spaced(const char *string)
{
    struct Text text = {0};
    for (size_t length; *string != '\0'; string += MAX(length, 1)) {
        unsigned code;
        length = Unicode_read(string, &code);
        bool isSpace =
            length > 0 && (code == '\t' || code == 0xa0 || code == 0x2007 || code == 0x202f);
        Text_addBytes(&text, isSpace ? " " : string, isSpace ? 1 : MAX(length, 1));
    }
    return Text_string(&text);
}

/* 0 for what is left out: an apostrophe, or an accent that follows its letter. */
static unsigned foldOne(unsigned code)
{
    if (code == '\'' || code == 0x2019 || (code >= 0x300 && code < 0x370))
        return 0;
    if (code < FIRST_ACCENTED)
        return code < 128 && isalnum((int)code) ? (unsigned)tolower((int)code) : ' ';
    return code - FIRST_ACCENTED < sizeof PLAIN - 1 ? (unsigned)PLAIN[code - FIRST_ACCENTED] : code;
}

const char *Unicode_fold(const char *string)
{
    struct Text text = {0};
    for (bool startsWord = false; *string != '\0';) {
        unsigned code;
        size_t length = Unicode_read(string, &code);
        string += MAX(length, 1);
        code = length > 0 ? foldOne(code) : ' ';
        if (code > ' ' && startsWord && text.length > 0)
            Unicode_add(&text, ' ');
        if (code > ' ')
            Unicode_add(&text, code);
        startsWord = code == 0 ? startsWord : code == ' ';
    }
    return Text_string(&text);
}

const char *Unicode_key(const char *string)
{
    struct List words = List_ofWords(Unicode_fold(string));
    const char *key = List_join(&words, "");
    List_free(&words);
    return key;
}
