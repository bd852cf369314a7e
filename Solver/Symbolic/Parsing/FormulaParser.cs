using System.Globalization;
using System.Text.RegularExpressions;
using Pidgin;
using static Pidgin.Parser;

namespace ClusterFlow.Solver.Symbolic.Parsing;

/// <summary>The grammar of formulas. It never backtracks over more than one token, so it takes linear time.</summary>
internal static partial class FormulaParser
{
    public const int MostCharacters = 200_000;
    public const int DeepestNesting = 64;

    private static readonly Parser<char, string> Identifier =
        Parser<char>.Token(char.IsLetter).Or(Char('_'))
            .Then(Parser<char>.Token(IsNamePart).ManyString(), (first, rest) => first + rest);

    private static readonly Parser<char, Syntax> Expression = Grammar();

    public static bool IsName(string text) => text.Length > 0 && !char.IsDigit(text[0]) && text.All(IsNamePart);

    /// <exception cref="FormulaException">The text is no formula, or is past the limits.</exception>
    public static Syntax Parse(string text)
    {
        CheckSize(text);
        string plain = text.Replace('−', '-').Replace('–', '-').Replace('÷', '/')
            .Replace('×', '*').Replace('·', '*').Replace('⋅', '*');
        var result = SkipWhitespaces.Then(Expression).Before(Parser<char>.End).Parse(plain);
        return result.Success ? result.Value : throw Explain(plain, result.Error!.ErrorOffset);
    }

    [GeneratedRegex(@"\G(?i:and|or)\b")]
    private static partial Regex LogicalWord();

    [GeneratedRegex(@"\G[dD][-+]?[0-9]")]
    private static partial Regex FortranExponent();

    private static bool IsNamePart(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private static Parser<char, Syntax> Grammar()
    {
        var inner = Rec(() => Expression);
        var name = Map((offset, text) => new Syntax.Name(text, offset), Parser<char>.CurrentOffset, Identifier);
        var arguments = inner.Separated(Operator(",")).Between(Operator("("), Operator(")"));
        var nameOrCall = name.Before(SkipWhitespaces).Then(
            arguments.Optional(),
            Syntax (function, list) => list.HasValue ? new Syntax.Call(function, [.. list.Value]) : function);
        var atom = OneOf(Number(), nameOrCall, inner.Between(Operator("("), Operator(")")));
        var sign = Operator("+", "-").Many().Select(signs => signs.Count(symbol => symbol == "-") % 2 == 0 ? "+" : "-");
        var tower = atom.Then(
            Operator("^", "**").Then(sign).Then(atom, (symbol, exponent) => new Syntax.Link(symbol, exponent)).Many(),
            (first, exponents) => exponents.Any() ? new Syntax.Tower(first, [.. exponents]) : first);
        var signed = sign.Then(tower, (symbol, value) => symbol == "-" ? new Syntax.Negation(value) : value);
        var sum = Chain(Chain(signed, "*", "/"), "+", "-");

        // a < b < c would not mean what it does in mathematics, so a comparison takes two sides only.
        var comparison = sum.Then(
            Link(sum, "<=", ">=", "==", "!=", "<", ">").Optional(),
            (left, right) => right.HasValue ? new Syntax.Chain(left, [right.Value]) : left);
        return Chain(Chain(comparison, "&&"), "||");
    }

    private static Parser<char, Syntax> Number()
    {
        var digit = Parser<char>.Token(char.IsAsciiDigit);
        var mantissa = digit.SkipAtLeastOnce().Before(Char('.').Then(digit.SkipMany()).Optional())
            .Or(Char('.').Then(digit.SkipAtLeastOnce()));
        var exponent = Try(OneOf('e', 'E').Then(OneOf('+', '-').Optional()).Then(digit.SkipAtLeastOnce()));
        return mantissa.Before(exponent.Optional())
            .Slice(Syntax (text, _) => new Syntax.Number(double.Parse(text, CultureInfo.InvariantCulture)))
            .Before(SkipWhitespaces);
    }

    private static Parser<char, string> Operator(params string[] choices) =>
        OneOf(choices.Select(choice => Try(String(choice)))).Before(SkipWhitespaces);

    private static Parser<char, Syntax.Link> Link(Parser<char, Syntax> operand, params string[] operators) =>
        Operator(operators).Then(operand, (symbol, right) => new Syntax.Link(symbol, right));

    private static Parser<char, Syntax> Chain(Parser<char, Syntax> operand, params string[] operators) => operand.Then(
        Link(operand, operators).Many(), (first, rest) => rest.Any() ? new Syntax.Chain(first, [.. rest]) : first);

    private static void CheckSize(string text)
    {
        if (text.Length > MostCharacters)
        {
            throw new FormulaException($"The formula has {text.Length} characters; the limit is {MostCharacters}.");
        }

        int depth = 0;
        for (int offset = 0; offset < text.Length; offset++)
        {
            depth += text[offset] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth > DeepestNesting)
            {
                throw new FormulaException($"Brackets are nested past the limit of {DeepestNesting}.", offset);
            }
        }
    }

    private static FormulaException Explain(string text, int offset)
    {
        if (offset >= text.Length)
        {
            bool isOpen = text.Count('(') > text.Count(')');
            string cause = isOpen ? "The formula ends before a closing ')'." : "The formula ends too early.";
            return string.IsNullOrWhiteSpace(text) ? new("The formula is empty.") : new(cause, text.Length);
        }

        char found = text[offset];
        char before = text[..offset].TrimEnd().LastOrDefault();
        bool followsValue = IsNamePart(before) || before == ')';
        string advice = found switch
        {
            ',' when char.IsDigit(before) => " Write decimals with a point.",
            '<' or '>' when followsValue => " Join comparisons with &&, as in a < b && b < c.",
            '=' => " Compare with ==.",
            '%' => " Write mod(a, b) for a remainder.",
            '[' or '{' => " Use round brackets.",
            '?' => " Write if(condition, a, b).",
            '|' => " Write abs(x) for a magnitude, and || for or.",
            '&' => " Write && for and.",
            '√' => " Write sqrt(x).",
            '²' or '³' => " Write powers with ^.",
            '.' when char.IsLetter(before) => " Write functions without a prefix, and operators without a point.",
            _ when followsValue && LogicalWord().IsMatch(text, offset) => " Write && for and, and || for or.",
            'd' or 'D' when char.IsAsciiDigit(before) && FortranExponent().IsMatch(text, offset) =>
                " Write exponents with e, as in 1e-3.",
            _ when followsValue && (IsNamePart(found) || found == '(') => " Write * to multiply; numbers take no unit.",
            _ => "",
        };
        string shown = char.IsControl(found) || char.IsSurrogate(found) ? $"U+{(int)found:X4}" : $"'{found}'";
        return new($"Unexpected {shown} in the formula.{advice}", offset);
    }
}
