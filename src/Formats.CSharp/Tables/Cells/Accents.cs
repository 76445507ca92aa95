using System.Text;

namespace PlsNetDesign.Formats;

/// <summary>
/// Composes capital letters with the marks that follow them, as macOS saves them apart. <c>string.Normalize</c> needs ICU,
/// which plsnet runs without. This covers the Latin, Greek, Cyrillic, Japanese and Korean scripts.
/// </summary>
internal static class Accents
{
    /// <summary>By mark: each letter that takes it, followed by the two as one character.</summary>
    private static readonly Dictionary<char, string> Pairs = new()
    {
        ['\u0300'] = "AÀEÈIÌOÒUÙÜǛNǸЕЀИЍÂẦĂẰÊỀÔỒƠỜƯỪYỲ",
        ['\u0301'] = "AÁEÉIÍOÓUÚYÝCĆLĹNŃRŔSŚZŹÜǗGǴÅǺÆǼØǾΑΆΕΈΗΉΙΊΟΌΥΎΩΏГЃКЌÂẤĂẮÊẾÔỐƠỚƯỨ",
        ['\u0302'] = "AÂEÊIÎOÔUÛCĈGĜHĤJĴSŜWŴYŶẠẬẸỆỌỘ",
        ['\u0303'] = "AÃNÑOÕIĨUŨÂẪĂẴEẼÊỄÔỖƠỠƯỮYỸ",
        ['\u0304'] = "AĀEĒIĪOŌUŪÜǕÄǞȦǠÆǢǪǬÖȪÕȬȮȰYȲ",
        ['\u0306'] = "AĂEĔGĞIĬOŎUŬУЎИЙẠẶ",
        ['\u0307'] = "CĊEĖGĠIİZŻAȦOȮ",
        ['\u0308'] = "AÄEËIÏOÖUÜYŸΙΪΥΫЕЁІЇ",
        ['\u0309'] = "AẢÂẨĂẲEẺÊỂIỈOỎÔỔƠỞUỦƯỬYỶ",
        ['\u030A'] = "AÅUŮ",
        ['\u030B'] = "OŐUŰ",
        ['\u030C'] = "CČDĎEĚLĽNŇRŘSŠTŤZŽAǍIǏOǑUǓÜǙGǦKǨƷǮHȞ",
        ['\u030F'] = "AȀEȄIȈOȌRȐUȔ",
        ['\u0311'] = "AȂEȆIȊOȎRȒUȖ",
        ['\u031B'] = "OƠUƯ",
        ['\u0323'] = "AẠEẸIỊOỌƠỢUỤƯỰYỴ",
        ['\u0326'] = "SȘTȚ",
        ['\u0327'] = "CÇGĢKĶLĻNŅRŖSŞTŢEȨ",
        ['\u0328'] = "AĄEĘIĮUŲOǪ",
    };

    public static string Compose(string capitals)
    {
        var composed = new StringBuilder();
        foreach (var c in capitals)
        {
            if (composed.Length > 0 && Joined(composed[^1], c) is { } both)
                composed[^1] = both;
            else
                composed.Append(c);
        }
        return composed.ToString();
    }

    private static char? Joined(char letter, char mark) =>
        (letter, mark) switch
        {
            (>= 'か' and <= 'ホ', '\u3099' or '\u309A') => (char)(letter + mark - '\u3098'),
            (>= '\u1100' and <= '\u1112', >= '\u1161' and <= '\u1175') => (char)(
                '가' + ((letter - '\u1100') * 588) + ((mark - '\u1161') * 28)
            ),
            (>= '가' and <= '힣', >= '\u11A8' and <= '\u11C2') when (letter - '가') % 28 == 0 => (char)(
                letter + mark - '\u11A7'
            ),
            _ => Pairs.GetValueOrDefault(mark)?.Chunk(2).FirstOrDefault(pair => pair[0] == letter)?[1],
        };
}
