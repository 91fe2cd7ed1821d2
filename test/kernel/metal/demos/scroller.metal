// Copper bars, a star field and a sine scroller in a 3 x 5 font.
typedef unsigned char u8;
typedef unsigned short u16;

#define GLYPH(a, b, c, d, e) u16(0##a << 12 | 0##b << 9 | 0##c << 6 | 0##d << 3 | 0##e)
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define RGB(hex) (half3((hex) >> 16, (hex) >> 8 & 0xFF, (hex) & 0xFF) / 255.0h)

static constant u16 font['Z' - 'A' + 1] = {
    GLYPH(2,5,7,5,5), GLYPH(6,5,6,5,6), GLYPH(3,4,4,4,3), GLYPH(6,5,5,5,6), GLYPH(7,4,6,4,7),
    GLYPH(7,4,6,4,4), GLYPH(3,4,5,5,3), GLYPH(5,5,7,5,5), GLYPH(7,2,2,2,7), GLYPH(1,1,1,5,2),
    GLYPH(5,5,6,5,5), GLYPH(4,4,4,4,7), GLYPH(5,7,7,5,5), GLYPH(6,5,5,5,5), GLYPH(2,5,5,5,2),
    GLYPH(6,5,6,4,4), GLYPH(2,5,5,6,3), GLYPH(6,5,6,5,5), GLYPH(3,4,2,1,6), GLYPH(7,2,2,2,2),
    GLYPH(5,5,5,5,7), GLYPH(5,5,5,5,2), GLYPH(5,5,7,7,5), GLYPH(5,5,2,5,5), GLYPH(5,5,2,2,2),
    GLYPH(7,1,2,4,7),
};

constant char message[] = "Mantis shrimp see more colours than you do! "
                          "Greetings to all who still count cycles.  ";

constant half3 copper[] = { RGB(0xff2040), RGB(0xffa020), RGB(0x20e060), RGB(0x3080ff) };

constexpr char upper(char c) { return c >= 'a' && c <= 'z' ? c - ('a' - 'A') : c; }

bool lit(char c, int2 cell) {
    if (any(cell < 0) || any(cell >= int2(3, 5))) return false;
    u16 bits;
    switch (c = upper(c)) {
        case ' ': return false;
        case '!': bits = GLYPH(2,2,2,0,2); break;
        case '.': bits = 2; break;
        default: bits = font[c - 'A'];
    }
    return bits & 1 << (14 - cell.y * 3 - cell.x);
}

int strlen(constant char *text) {
    int n = 0;
    while (text[n] != '\0') n++;
    return n;
}

bool print(constant char *text, int2 pixel) {
    return pixel.x >= 0 && lit(text[pixel.x / 4 % strlen(text)], int2(pixel.x % 4, pixel.y));
}

uint3 scramble(uint3 v) {
    for (uint round = 3; round; round--) {
        v += v.yzx * 0x9E3779B9u + round;
        v ^= v.zxy >> 15;
    }
    return v;
}

fragment half4 main() {
    const float t = uni.time;
    int2 pixel = int2(frag.uv * float2(64, 48));
    half3 colour = 0;
    for (u8 layer = 1; layer <= 3; ++layer) {
        float3 star = float3(scramble(uint3(pixel.x + t * 8 * layer, pixel.y, layer))) * (1.0 / float(0xffffffffU));
        if (star.x > .99) colour = layer / 3.h;
    }
    for (unsigned i = 0; i < COUNT_OF(copper); i++) {
        half d = abs(frag.uv.y - .5 - .35 * sin(t + i * .5)) * 24;
        if (d < 1) colour = copper[i] * (1 - d * d);
    }
    int wave = round(5 * sin(pixel.x * .08 + t * 2));
    if (print(message, pixel + int2(t * 4, wave - 22))) colour = 1;
    if (pixel.x < 20 && print("DEMO ", pixel - 2)) colour = copper[pixel.y & 3];
    return half4(colour, 1);
}
