fn main() {
    let _ = ofa::ofa!("%{A}", fragments = "A %{B}%{B}%{B}%{B}\nB %{C}%{C}%{C}%{C}\nC %{D}%{D}%{D}%{D}\nD %{E}%{E}%{E}%{E}\nE %{F}%{F}%{F}%{F}\nF %{G}%{G}%{G}%{G}\nG %{H}%{H}%{H}%{H}\nH %{I}%{I}%{I}%{I}\nI %{J}%{J}%{J}%{J}\nJ %{K}%{K}%{K}%{K}\nK %{L}%{L}%{L}%{L}\nL %{M}%{M}%{M}%{M}\nM %{N}%{N}%{N}%{N}\nN %{O}%{O}%{O}%{O}\nO %{P}%{P}%{P}%{P}\nP %{Q}%{Q}%{Q}%{Q}\nQ %{R}%{R}%{R}%{R}\nR %{S}%{S}%{S}%{S}\nS %{T}%{T}%{T}%{T}\nT %{U}%{U}%{U}%{U}\nU u");
}
