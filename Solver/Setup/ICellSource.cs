namespace ClusterFlow.Solver.Setup;

/// <summary>Gives each cell the values of some variables in a flow's formulas, whichever box it is asked in.</summary>
internal interface ICellSource
{
    IReadOnlyList<Expr> Variables { get; }

    /// <summary>Fills an array for each variable, x fastest. Planes come cheapest by rising z.</summary>
    /// <param name="plane">Whole x-lines at one z.</param>
    /// <param name="values">Each has room for the plane.</param>
    void Read(Box plane, double[][] values);
}
