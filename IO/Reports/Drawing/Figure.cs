using System.Xml.Linq;
using OxyPlot;

namespace ClusterFlow.IO.Reports.Drawing;

/// <summary>A picture with a caption. Its name, of small letters, digits and '-', goes into its file's name.</summary>
internal abstract record Figure(string Name, string Caption)
{
    public const int Width = 540;

    protected const string Font = "Helvetica, Arial, Liberation Sans, sans-serif";

    /// <summary>Whether there is nothing to draw.</summary>
    public abstract bool IsEmpty { get; }

    /// <summary>The model, and the height to draw it at.</summary>
    public abstract (PlotModel Model, double Height) Plot();

    /// <summary>Adds to the drawn model what the plotting library cannot draw.</summary>
    public virtual void Finish(XElement svg)
    {
    }

    protected static PlotModel Blank() => new()
    {
        Background = OxyColors.White,
        DefaultFont = Font,
        DefaultFontSize = 14,
        Padding = new OxyThickness(8),
    };
}
