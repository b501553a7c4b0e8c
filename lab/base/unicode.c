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

/* The length of the UTF-8 character that starts with this byte, or 0 if none can. */
static size_t lengthFromFirstByte(unsigned char byte)
{
    if (byte < 0x80)
        return 1;
    if (byte < 0xc0)
        return 0;
    if (byte < 0xe0)
        return 2;
    if (byte < 0xf0)
        return 3;
    if (byte < 0xf8)
        return 4;
    return 0;
}

size_t Unicode_read(const char *string, unsigned *code)
{
    /* By length. A character below this has a shorter encoding, and only that one is valid. */
    static const unsigned lowest[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *s = (const unsigned char *)string;
    size_t length = lengthFromFirstByte(*s);
    *code = length == 1 ? *s : *s & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((s[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (s[i] & 0x3f);
    }
    bool isSurrogate = *code >= 0xd800 && *code <= 0xdfff;
    return *code < lowest[length] || *code > 0x10ffff || isSurrogate ? 0 : length;
}

static void addByte(struct Text *text, unsigned value)
{
    unsigned char byte = (unsigned char)value;
    Text_addBytes(text, &byte, 1);
}

/* Each byte of a character after its first carries six bits. */
static void addContinuation(struct Text *text, unsigned bits)
{
    addByte(text, 0x80 | (bits & 0x3f));
}

void Unicode_add(struct Text *text, unsigned code)
{
    if (code < 0x80) {
        addByte(text, code);
    } else if (code < 0x800) {
        addByte(text, 0xc0 | (code >> 6));
        addContinuation(text, code);
    } else if (code < 0x10000) {
        addByte(text, 0xe0 | (code >> 12));
        addContinuation(text, code >> 6);
        addContinuation(text, code);
    } else {
        addByte(text, 0xf0 | (code >> 18));
        addContinuation(text, code >> 12);
        addContinuation(text, code >> 6);
        addContinuation(text, code);
    }
}

static bool isUtf8(const char *string)
{
    while (*string != '\0') {
        unsigned code;
        size_t length = Unicode_read(string, &code);
        if (length == 0)
            return false;
        string += length;
    }
    return true;
}

const char *Unicode_from(const char *string, enum CodePage page)
{
    if (isUtf8(string))
        return string;
    const wchar_t *upper = page == CODE_PAGE_DOS ? DOS : WINDOWS;
    struct Text text = {0};
    for (const unsigned char *s = (const unsigned char *)string; *s != '\0'; s++) {
        bool isInTable = *s >= 128 && *s < 128 + wcslen(upper);
        Unicode_add(&text, isInTable ? (unsigned)upper[*s - 128] : *s);
    }
    return text.bytes;
}

const char *Unicode_spaced(const char *string)
{
    struct Text text = {0};
    while (*string != '\0') {
        unsigned code;
        size_t length = Unicode_read(string, &code);
        bool isSpace =
            length > 0 && (code == '\t' || code == 0xa0 || code == 0x2007 || code == 0x202f);
        if (isSpace)
            addByte(&text, ' ');
        else
            Text_addBytes(&text, string, MAX(length, 1));
        string += MAX(length, 1);
    }
    return Text_string(&text);
}

/* An apostrophe, or an accent that follows its letter, is dropped without ending the word. */
static bool isDropped(unsigned code)
{
    return code == '\'' || code == 0x2019 || (code >= 0x300 && code < 0x370);
}

/* A letter or digit in its plainest form, or a space for any other character. */
static unsigned foldOne(unsigned code)
{
    if (code < FIRST_ACCENTED)
        return code < 128 && isalnum((int)code) ? (unsigned)tolower((int)code) : ' ';
    return code - FIRST_ACCENTED < sizeof PLAIN - 1 ? (unsigned)PLAIN[code - FIRST_ACCENTED] : code;
}

const char *Unicode_fold(const char *string)
{
    struct Text text = {0};
    bool startsWord = false;
    while (*string != '\0') {
        unsigned code;
        size_t length = Unicode_read(string, &code);
        string += MAX(length, 1);
        if (length > 0 && isDropped(code))
            continue;
        unsigned folded = length > 0 ? foldOne(code) : ' ';
        if (folded == ' ') {
            startsWord = true;
            continue;
        }
        if (startsWord && text.length > 0)
            Unicode_add(&text, ' ');
        Unicode_add(&text, folded);
        startsWord = false;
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
