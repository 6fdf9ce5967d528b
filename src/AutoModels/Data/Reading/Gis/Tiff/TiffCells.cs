using System.Collections.Concurrent;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>
/// Unpacks the blocks that a window touches, and takes the wanted cells from them. LibTiff.NET is not used, because it
/// cannot read big-endian BigTIFF or the horizontal predictor on 64 bits, both of which GDAL writes.
/// </summary>
/// <param name="codes">Stored numbers that the user named as missing.</param>
internal sealed class TiffCells(string path, TiffLayout layout, TiffBand[] bands, RasterWindow window, double[] codes)
{
    private readonly double[][] values = Array.ConvertAll(bands, _ =>
        LargeArray.Uninitialised<double>((int)window.CellCount)
    );

    /// <summary>Each band's values at the window's cells, with NaN for no data.</summary>
    public double[][] Read(Work work)
    {
        ConcurrentBag<Stream> streams = [];
        (Stream File, TiffRow Row) NewWorkspace()
        {
            Stream file = SourceFile.Open(path);
            streams.Add(file);
            return (file, new(layout));
        }

        try
        {
            work.For("Reading cells", layout.BlockCount, NewWorkspace, (block, own) =>
                ReadBlock(block, own.File, own.Row, work)
            );
            return values;
        }
        finally
        {
            streams.ToList().ForEach(stream => stream.Dispose());
        }
    }

    private void ReadBlock(int block, Stream file, TiffRow cells, Work work)
    {
        int plane = block / (layout.BlocksAcross * layout.BlocksDown);
        int top = block / layout.BlocksAcross % layout.BlocksDown * layout.BlockHeight;
        int left = block % layout.BlocksAcross * layout.BlockWidth;
        int last = window.LastRowIn(top, top + layout.BlockHeight, left, left + layout.BlockWidth);
        if (last < 0)
        {
            return;
        }

        file.Position = layout.OffsetOf(block);
        using Unpacker? packed = layout.IsSparse(block) ? null : Unpacker.Of(layout.Packing, file);
        for (int row = top; row <= last; row++)
        {
            work.CheckCancelled();
            if (packed is not null)
            {
                cells.ReadFrom(packed);
            }

            TakeRow(packed is null ? null : cells, row, left, plane);
        }

        packed?.Verify((long)(top + layout.BlockHeight - 1 - last) * layout.RowBytes);
    }

    private void TakeRow(TiffRow? stored, int row, int left, int plane)
    {
        foreach (RasterWindow.Run run in window.RunsOf(row))
        {
            int first = Math.Max(run.Start, left);
            int count = Math.Min(run.End, left + layout.BlockWidth) - first;
            for (int sample = 0; count > 0 && sample < layout.SamplesPerCell; sample++)
            {
                TiffBand band = bands[plane + sample];
                Span<double> cells = values[plane + sample].AsSpan((int)run.Position + first - run.Start, count);
                if (stored is null)
                {
                    cells.Fill(band.NoData ?? 0);
                }
                else
                {
                    stored.CopyTo(cells, first - left, sample);
                }

                band.Decode(cells, codes);
            }
        }
    }
}
