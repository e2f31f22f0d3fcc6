namespace NanoMpa.Core
{
    /// <summary>The one byte of a Grant frame.</summary>
    internal enum Grant
    {
        /// <summary>The report named other bases, and this one no longer holds the handset.</summary>
        Released = 0,

        /// <summary>The base holds the handset, or is ready to take it.</summary>
        Accepted = 1,

        /// <summary>The base is full, or sheds this call.</summary>
        Refused = 2,
    }
}
