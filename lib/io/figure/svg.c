#include "io/figure/svg.h"

#include "io/text/markup.h"
#include "io/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TEXT = 64 };

/* In pixels, for the 13-pixel font: an estimate of the mean width of a character, and the drop from
 * the middle of a line to its baseline. */
static const double CHARACTER_WIDTH = 7.2, BASELINE = 4.5;

/* Makes a plot in a file of its own 140 mm wide. */
static const double MILLIMETRES_PER_PIXEL = 0.25;

/* Numbers from 10⁻³ up to 10⁶ are written without a power of ten. The limits lie a little below,
 * to allow for rounding. */
static const double LEAST_PLAIN = 0.99e-3, GREATEST_PLAIN = 0.99e6;

/* Lines use only this much of the colour ramp: the rest is too light on white. */
static const double DARK_SHARE = 0.85;

void bsc_svg_open(const Canvas *canvas, double width, double height) {
    if (canvas->standalone)
        fprintf(canvas->stream,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%gmm\" height=\"%gmm\"",
                MILLIMETRES_PER_PIXEL * ceil(width), MILLIMETRES_PER_PIXEL * ceil(height));
    else
        fprintf(canvas->stream, "<svg width=\"%.0f\" height=\"%.0f\"", ceil(width), ceil(height));
    fprintf(canvas->stream,
            " viewBox=\"0 0 %.0f %.0f\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"13\">\n<title>",
            ceil(width), ceil(height));
    bsc_write_escaped(canvas->caption, canvas->stream);
    fputs("</title>\n", canvas->stream);
    bsc_svg_box(canvas, (Pixel){0, 0}, (Pixel){ceil(width), ceil(height)}, (Colour){"#ffffff"});
}

void bsc_svg_close(const Canvas *canvas) {
    fputs("</svg>\n", canvas->stream);
}

/* The bytes of the first LONGEST_TEXT characters. */
static size_t shown_bytes(const char *text, size_t *characters) {
    size_t bytes = 0;
    for (*characters = 0; text[bytes] && *characters < LONGEST_TEXT; ++*characters) {
        const size_t length = bsc_character_length(text + bytes);
        bytes += length > 0 ? length : 1;
    }
    return bytes;
}

double bsc_svg_text_width(const char *text) {
    size_t characters = 0;
    shown_bytes(text, &characters);
    return CHARACTER_WIDTH * (double)characters;
}

static void open_text(const Canvas *canvas, Pixel at, Anchor anchor) {
    static const char *const anchors[] = {"start", "middle", "end"};
    fprintf(canvas->stream, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", at.x,
            at.y + BASELINE, anchors[anchor]);
}

void bsc_svg_text(const Canvas *canvas, Pixel at, Anchor anchor, const char *text) {
    char shown[4 * LONGEST_TEXT + 1] = "";
    size_t characters = 0;
    const size_t bytes = shown_bytes(text, &characters);
    memcpy(shown, text, bytes);
    open_text(canvas, at, anchor);
    bsc_write_escaped(shown, canvas->stream);
    fprintf(canvas->stream, "%s</text>\n", text[bytes] ? "…" : "");
}

void bsc_svg_upright_text(const Canvas *canvas, Pixel middle, const char *text) {
    fprintf(canvas->stream, "<g transform=\"rotate(-90 %.1f %.1f)\">", middle.x, middle.y);
    bsc_svg_text(canvas, middle, AT_MIDDLE, text);
    fputs("</g>\n", canvas->stream);
}

void bsc_svg_number(const Canvas *canvas, Pixel at, Anchor anchor, double value) {
    char digits[32];
    const double size = fabs(value);
    open_text(canvas, at, anchor);
    fputs(value < 0 ? "−" : "", canvas->stream);
    if (size == 0 || (size > LEAST_PLAIN && size < GREATEST_PLAIN)) {
        fprintf(canvas->stream, "%.8g</text>\n", size);
        return;
    }
    snprintf(digits, sizeof digits, "%.7e", size);
    const long power = strtol(strchr(digits, 'e') + 1, NULL, 10);
    *strchr(digits, 'e') = '\0';
    if (strtod(digits, NULL) != 1)
        fprintf(canvas->stream, "%.8g×", strtod(digits, NULL));
    fprintf(canvas->stream, "10<tspan dy=\"-5\" font-size=\"10\">%s%ld</tspan></text>\n",
            power < 0 ? "−" : "", labs(power));
}

void bsc_svg_line(const Canvas *canvas, Pixel from, Pixel to, Colour colour, double width) {
    fprintf(canvas->stream,
            "<path d=\"M%.2f %.2fL%.2f %.2f\" stroke=\"%s\" stroke-width=\"%g\"/>\n", from.x,
            from.y, to.x, to.y, colour.hex, width);
}

void bsc_svg_box(const Canvas *canvas, Pixel corner, Pixel size, Colour fill) {
    fprintf(canvas->stream,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n", corner.x,
            corner.y, size.x, size.y, fill.hex);
}

/* The palette of Okabe and Ito (2008), without its yellow. For more colours than it has, the
 * ramp. */
Colour bsc_colour_of(size_t index, size_t count) {
    static const Colour palette[] = {{"#0072b2"}, {"#d55e00"}, {"#009e73"}, {"#cc79a7"},
                                     {"#e69f00"}, {"#56b4e9"}, {"#000000"}};
    if (count <= COUNT_OF(palette))
        return palette[index % COUNT_OF(palette)];
    return bsc_colour_ramp(DARK_SHARE * (double)index / (double)(count - 1));
}

Colour bsc_colour_ramp(double share) {
    static const double stops[][3] = {
        {24, 16, 70}, {112, 34, 128}, {204, 66, 96}, {248, 150, 72}, {253, 244, 196}};
    const size_t spans = COUNT_OF(stops) - 1;
    const double place = fmin(fmax(share, 0), 1 - 1e-9) * (double)spans;
    const double *low = stops[(size_t)place], *high = stops[(size_t)place + 1];
    unsigned char channels[3];
    for (size_t k = 0; k < 3; k++)
        channels[k] = (unsigned char)lround(low[k] + (place - floor(place)) * (high[k] - low[k]));
    Colour colour;
    snprintf(colour.hex, sizeof colour.hex, "#%02x%02x%02x", channels[0], channels[1], channels[2]);
    return colour;
}

Pixel bsc_legend_place(Pixel *pen, double left, const char *label) {
    const double width = LEGEND_SAMPLE + bsc_svg_text_width(label);
    if (pen->x > left && pen->x + width > FIGURE_WIDTH)
        *pen = (Pixel){left, pen->y + LINE_HEIGHT};
    const Pixel place = *pen;
    pen->x += width + 16;
    return place;
}
