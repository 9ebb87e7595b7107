import '../ui/ui.css';
