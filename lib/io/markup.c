#include "io/markup.h"

#include <stdint.h>
#include <string.h>

size_t bsc_character_length(const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return bytes[0] < 0x80;
    const size_t length = 2 + (size_t)(bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const int reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code < least[length] || code > 0x10FFFF || reserved ? 0 : length;
}

void bsc_write_escaped(const char *text, FILE *stream) {
    static const char special[] = "<>&\"'";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    for (size_t length = 0; *text; text += length > 0 ? length : 1) {
        length = bsc_character_length(text);
        if (strchr(special, *text))
            fputs(entities[strchr(special, *text) - special], stream);
        else if (length == 0 || ((unsigned char)*text < ' ' && !strchr("\t\n\r", *text)))
            fputs("\uFFFD", stream);
        else
            fwrite(text, 1, length, stream);
    }
}
