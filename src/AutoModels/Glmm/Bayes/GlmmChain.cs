using System.Runtime.CompilerServices;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Responses;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// An exact sampler for a GLMM. The effects are written as a draw from their normal approximation, made from standard
/// normal noise, so the posterior is prior × approximate marginal × N(noise) × exp(log-likelihood − quadratic). The
/// variance parameters then move with the noise held, carrying the effects with them, and the noise moves by
/// Hamiltonian steps in which only the small last factor pushes.
/// </summary>
internal sealed class GlmmChain : IMarkovChain
{
    private const int MostLeaps = 40;
    private readonly GlmmProblem problem;
    private readonly GlmmPriors priors;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly LogitScaling? scaling;
    private readonly int burnIn,
        quota;
    private readonly double[] score,
        weight,
        momentum,
        force;
    private readonly List<double[]> visited = [];
    private StudentProposal jump;
    private LatentGaussian latent,
        spareLatent;
    private LatentValues values,
        spareValues;
    private Quadratic quadratic,
        sums;
    private double[] position,
        noise,
        spareNoise;
    private double logMarginal,
        remainder,
        leap = 0.4;
    private int warmed,
        summed,
        recorded,
        stride = 1;

    /// <param name="quota">It keeps the effects of between this many evenly spaced draws and twice as many.</param>
    public GlmmChain(
        GlmmProblem problem,
        GlmmPriors priors,
        PosteriorPeak peak,
        int burnIn,
        int quota,
        RandomSource random,
        Work work
    )
    {
        this.problem = problem;
        this.priors = priors;
        this.burnIn = burnIn;
        this.quota = quota;
        this.random = random;
        walk = new(peak.Covariance);
        jump = new(peak.Position, peak.Covariance, degrees: 4);
        quadratic = peak.Quadratic;
        sums = NewSums();
        bool holdsSd = problem.Model.Holds(GlmmQuantity.SpatialSd) || problem.Model.Holds(GlmmQuantity.IndependentSd);
        scaling = problem.Family.IsBinomial() && problem.IsSparse && !holdsSd ? new(problem, priors) : null;
        (latent, spareLatent) = (priors.NewLatent(work), priors.NewLatent(work));
        values = latent.NewValues();
        spareValues = latent.NewValues();
        score = new double[problem.Size];
        weight = new double[problem.Size];
        noise = new double[latent.NoiseSize];
        spareNoise = new double[latent.NoiseSize];
        momentum = new double[latent.NoiseSize];
        force = new double[latent.NoiseSize];

        // Chains start apart, so that R-hat can show when they fail to meet.
        position = jump.Draw(random);
        if (!Settle())
        {
            position = peak.Position;
            Settle();
        }
    }

    public List<EffectDraw> Kept { get; } = [];

    public void Advance(bool warmUp)
    {
        double[] proposal = new double[position.Length];
        walk.Propose(position, proposal, random);
        double walkRatio = Move(proposal, 0);
        if (warmUp)
        {
            walk.Learn(position, walkRatio);
        }

        proposal = jump.Draw(random);
        Move(proposal, jump.LogDensity(position) - jump.LogDensity(proposal));
        if (scaling is not null)
        {
            Rescale(scaling);
        }

        double noiseRatio = MoveNoise();
        if (warmUp)
        {
            Tune(double.IsNaN(noiseRatio) ? 0 : Math.Exp(Math.Min(0, noiseRatio)));
        }
    }

    public void Record(Span<double> quantities)
    {
        GlmmPoint point = priors.PointAt(position, values);
        GlmmReport.Values(problem, point, priors.Parameters).CopyTo(quantities);
        if (recorded++ % stride != 0)
        {
            return;
        }

        if (Kept.Count == 2 * quota)
        {
            EffectDraw[] alternate = [.. Kept.Where((_, index) => index % 2 == 0)];
            Kept.Clear();
            Kept.AddRange(alternate);
            stride *= 2;
        }

        static float[] Rounded(double[] exact) => Array.ConvertAll(exact, value => (float)value);
        Kept.Add(
            new(point, Rounded(values.Predictor), problem.Spatial is NoSpatialEffect ? [] : Rounded(values.Spatial))
        );
    }

    private Quadratic NewSums() => new(new double[problem.Size], new double[problem.Size], new double[problem.Size]);

    private bool Settle()
    {
        logMarginal = priors.Update(latent, position, quadratic) + latent.LogMarginal;
        if (!double.IsFinite(logMarginal))
        {
            return false;
        }

        remainder = Remainder(latent, noise, values);
        return double.IsFinite(remainder);
    }

    private double Remainder(LatentGaussian distribution, double[] from, LatentValues result)
    {
        distribution.Draw(from, result);
        return problem.LogLikelihood(result.Predictor, score, weight) - quadratic.Rise(result.Predictor);
    }

    private double Move(double[] proposal, double correction)
    {
        double marginal = priors.Update(spareLatent, proposal, quadratic) + spareLatent.LogMarginal;
        if (!double.IsFinite(marginal))
        {
            return double.NegativeInfinity;
        }

        double proposed = Remainder(spareLatent, noise, spareValues),
            logRatio = marginal + proposed - logMarginal - remainder + correction;
        if (random.Accepts(logRatio))
        {
            position = proposal;
            logMarginal = marginal;
            remainder = proposed;
            (latent, spareLatent) = (spareLatent, latent);
            (values, spareValues) = (spareValues, values);
        }

        return logRatio;
    }

    // The move is made on the effects themselves, so noise must then be drawn that gives them at the new position.
    private void Rescale(LogitScaling move)
    {
        LatentValues moved = values.Copy();
        double[] proposal = move.Move(position, moved, random),
            wanted = latent.Signature(noise, moved);
        double marginal = priors.Update(spareLatent, proposal, quadratic) + spareLatent.LogMarginal;
        if (!double.IsFinite(marginal))
        {
            return;
        }

        position = proposal;
        logMarginal = marginal;
        (latent, spareLatent) = (spareLatent, latent);
        noise = Array.ConvertAll(noise, _ => random.NextNormal());
        latent.Draw(noise, values);
        Vectors.AddScaled(wanted, -1, latent.Signature(noise, values));
        Vectors.AddScaled(noise, 1, wanted);
        remainder = Remainder(latent, noise, values);
    }

    // The normal part of the motion is an exact rotation. A quarter turn would give an independent draw if the
    // approximation were exact.
    [MethodImpl(Vectors.Hot)]
    private double MoveNoise()
    {
        int leaps = Math.Min(MostLeaps, (int)Math.Ceiling(Math.PI / 2 / leap));
        double angle = Math.Min(leap, Math.PI / 2 / leaps) * (0.7 + (0.6 * random.NextDouble())),
            proposed = remainder;
        (double sin, double cos) = Math.SinCos(angle);
        for (int i = 0; i < momentum.Length; i++)
        {
            (spareNoise[i], momentum[i]) = (noise[i], random.NextNormal());
        }

        double before = remainder - ((Vectors.Dot(noise, noise) + Vectors.Dot(momentum, momentum)) / 2);
        problem.LogLikelihood(values.Predictor, score, weight);
        Push(values.Predictor, angle / 2);
        for (int step = 1; step <= leaps && double.IsFinite(proposed); step++)
        {
            for (int i = 0; i < momentum.Length; i++)
            {
                (spareNoise[i], momentum[i]) = (
                    (cos * spareNoise[i]) + (sin * momentum[i]),
                    (cos * momentum[i]) - (sin * spareNoise[i])
                );
            }

            proposed = Remainder(latent, spareNoise, spareValues);
            Push(spareValues.Predictor, step < leaps ? angle : angle / 2);
        }

        double logRatio =
            proposed - ((Vectors.Dot(spareNoise, spareNoise) + Vectors.Dot(momentum, momentum)) / 2) - before;
        if (random.Accepts(logRatio))
        {
            (noise, spareNoise) = (spareNoise, noise);
            (values, spareValues) = (spareValues, values);
            remainder = proposed;
        }

        return logRatio;
    }

    // The score is that of the predictor.
    [MethodImpl(Vectors.Hot)]
    private void Push(double[] predictor, double time)
    {
        for (int i = 0; i < score.Length; i++)
        {
            score[i] -= quadratic.Score[i] - (quadratic.Weight[i] * (predictor[i] - quadratic.Centre[i]));
        }

        latent.PullBack(score, force);
        Vectors.AddScaled(momentum, time, force);
    }

    // The quadratic with the posterior means of the score and weight fits skewed effects better than the one at their
    // mode.
    private void Tune(double acceptance)
    {
        leap = Math.Clamp(leap * Math.Exp((acceptance - 0.85) / Math.Sqrt(++warmed + 3)), 1e-4, Math.PI / 2);
        visited.Add(position);
        Quadratic here = problem.Expand(values.Predictor);
        Vectors.AddScaled(sums.Centre, 1, here.Centre);
        Vectors.AddScaled(sums.Score, 1, here.Score);
        Vectors.AddScaled(sums.Weight, 1, here.Weight);
        if (++summed >= 20 && (warmed == burnIn / 6 || warmed == burnIn / 2))
        {
            Array.ForEach([sums.Centre, sums.Score, sums.Weight], sum => Vectors.Scale(sum, 1.0 / summed));
            Quadratic earlier = quadratic;
            quadratic = sums;
            sums = NewSums();
            summed = 0;
            if (!Settle())
            {
                quadratic = earlier;
                Settle();
            }
        }

        if (warmed == burnIn / 2 || warmed == burnIn)
        {
            jump = jump.Refitted(visited[(burnIn / 6)..]);
        }
    }
}
